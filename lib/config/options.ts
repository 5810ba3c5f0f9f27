import { z } from "zod";

/** A setting or an argument that cannot be used. */
export class OptionError extends Error {
  override readonly name = "OptionError";

  constructor(
    /** Its path, such as `tables.users.sort`. */
    readonly option: string,
    readonly value: unknown,
    reason: string,
  ) {
    super(option === "" ? reason : `${option}: ${reason}`);
  }
}

/** Checks options against their schema, and names the first that is wrong. */
export function parseOptions<T>(schema: z.ZodType<T>, given: unknown): T {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const { path: keys, message } = innermost(result.error.issues[0]!);
  const value = keys.reduce<unknown>(
    (within, key) => (within as Record<PropertyKey, unknown>)?.[key],
    given,
  );
  throw new OptionError(keys.join("."), value, `${message}.`);
}

type Issue = z.core.$ZodIssue;

/**
 * Finds the most specific complaint. Of a union's forms, the one that was meant is taken to be the one that knows the
 * most keys.
 */
function innermost(issue: Issue): Pick<Issue, "path" | "message"> {
  if (issue.code === "unrecognized_keys")
    return { path: [...issue.path, issue.keys[0]!], message: "there is no such setting" };
  if (issue.code !== "invalid_union") return issue;
  const strangeness = (issues: Issue[]): number =>
    issues.reduce(
      (sum, one) =>
        sum +
        (one.code === "unrecognized_keys" ? one.keys.length : one.path.length === 0 ? Infinity : 0),
      0,
    );
  const [meant] = issue.errors
    .filter((issues) => strangeness(issues) < Infinity)
    .sort((a, b) => strangeness(a) - strangeness(b));
  if (!meant) return issue;
  const inner = innermost(meant[0]!);
  return { ...inner, path: [...issue.path, ...inner.path] };
}
