/** Reads single parameters from a query string. Whatever is wrong is refused by name. */
import { z } from "zod";
import { Failure, type Input, invalid } from "../failure";

const MAX_QUERY_LENGTH = 12_000;

export const flag = z
  .enum(["true", "false"], "must be true or false")
  .transform((text) => text === "true");

export function oneOf<const Word extends string>(words: readonly Word[]): z.ZodType<Word, string> {
  return z
    .string()
    .pipe(z.enum(words as Word[], `must be one of ${words.join(", ")}`) as z.ZodType<Word, string>);
}

/** With no `most`, a number too large to hold is taken as a very large one. */
export function wholeNumber(least: number, most = Infinity): z.ZodType<number, string> {
  const error = `must be a whole number, ${most === Infinity ? `${least} or more` : `from ${least} to ${most}`}`;
  return z
    .string()
    .regex(/^\d+$/, error)
    .transform((text) => Math.min(Number(text), 1e15))
    .refine((number) => number >= least && number <= most, error);
}

export class Query {
  readonly inputs: Input[];

  constructor(params: URLSearchParams) {
    this.inputs = [...params].map(([parameter, value]) => ({ parameter, value }));
    // The cursor is left out, so that a query that is served has links that are served too.
    const rest = this.inputs.filter(({ parameter }) => parameter !== "cursor");
    if (formatQuery(rest).length > MAX_QUERY_LENGTH) {
      throw new Failure(
        "too-long",
        `The query string is over ${MAX_QUERY_LENGTH} characters long.`,
      );
    }
  }

  input(name: string): Input | undefined {
    const [first, second] = this.inputs.filter(({ parameter }) => parameter === name);
    const bracketed = this.inputs.find(({ parameter }) => parameter.startsWith(`${name}[`));
    if (bracketed) throw invalid(bracketed, `write ${name}=value, with no brackets.`);
    if (second) throw invalid(second, "give it only once.");
    return first;
  }

  value<T>(name: string, schema: z.ZodType<T, string>): T | undefined {
    const input = this.input(name);
    return input && parseInput(input, schema);
  }

  /** Refuses parameters that would change the answer if they were served, and so cannot be passed over. */
  refuse(names: RegExp): void {
    const input = this.inputs.find(({ parameter }) => names.test(parameter));
    if (input) throw invalid(input, "this route does not take it.");
  }
}

export function parseInput<T>(input: Input, schema: z.ZodType<T, string>): T {
  const result = schema.safeParse(input.value);
  if (!result.success) throw invalid(input, `${result.error.issues[0]!.message}.`);
  return result.data;
}

/** Percent-encodes all but letters, digits and `-._~`: some clients split headers at commas and semicolons. */
export function encode(text: string): string {
  return encodeURIComponent(text).replace(
    /[!'()*]/g,
    (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function formatQuery(inputs: Input[]): string {
  return inputs.map(({ parameter, value }) => `${encode(parameter)}=${encode(value)}`).join("&");
}
