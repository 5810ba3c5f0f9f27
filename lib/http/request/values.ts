/** The kinds of value that a query string holds. Each one's metadata is how OpenAPI describes it. */
import { z } from "zod";

export const text = z.string();

export const flag = z
  .string()
  .regex(/^(true|false)$/, "must be true or false")
  .transform((word) => word === "true")
  .meta({ type: "boolean" });

export function oneOf<const Word extends string>(words: readonly Word[]): z.ZodType<Word, string> {
  return z.enum(words as Word[], `must be one of ${words.join(", ")}`) as z.ZodType<Word, string>;
}

/** With no `max`, a number too large to hold is taken as a very large one. */
export function wholeNumber(min: number, max = Infinity): z.ZodType<number, string> {
  const error = `must be a whole number, ${max === Infinity ? `${min} or more` : `from ${min} to ${max}`}`;
  return z
    .string()
    .regex(/^\d+$/, error)
    .transform((digits) => Math.min(Number(digits), 1e15))
    .refine((number) => number >= min && number <= max, error)
    .meta({ type: "integer", minimum: min, ...(max < Infinity && { maximum: max }) });
}

export const percent = z
  .string()
  .regex(/^(\d+\.?\d*|\.\d+)$/, "must be a number from 0 to 100")
  .transform(Number)
  .refine((number) => number <= 100, "must be a number from 0 to 100")
  .meta({ type: "number", minimum: 0, maximum: 100 });
