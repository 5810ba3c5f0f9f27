/** Reads single parameters from a query string. Whatever is wrong is refused by name. */
import { z } from "zod";
import { Failure, invalid, type Input } from "@/lib/shared/failure";
import { defaultName, wireName } from "@/lib/shared/wire-names";
import { formatQuery } from "./addresses";
import { PARAMETERS, type Parameter, type ValueOf } from "./parameters";

const MAX_QUERY_LENGTH = 12_000;
const CURSORS = ["cursor", "page[after]", "page[before]"];

/** A parameter as the caller wrote it, with its default name in `name`. */
export interface NamedInput extends Input {
  name: string;
}

export class Query {
  readonly inputs: NamedInput[];
  /** The names that were given, each up to its first bracket. A page looks for some thirty, and most are absent. */
  private readonly stems: Set<string>;

  /** `names` holds the parameters that go by other names than their default ones. The `unread` are only kept in links. */
  constructor(
    params: URLSearchParams,
    readonly names: Record<string, string> = {},
    readonly unread: readonly string[] = [],
  ) {
    this.inputs = [...params].map(([parameter, value]) => ({
      name: defaultName(names, parameter),
      parameter,
      value,
    }));
    this.stems = new Set(this.inputs.map(({ name }) => stemOf(name)));
    // Cursors are left out, so that a query that is served has links that are served too.
    const rest = this.inputs.filter(({ name }) => !CURSORS.includes(name));
    if (formatQuery(rest).length > MAX_QUERY_LENGTH) {
      throw new Failure(
        "too-long",
        `The query string is over ${MAX_QUERY_LENGTH} characters long.`,
      );
    }
  }

  input(wanted: string): NamedInput | undefined {
    if (!this.stems.has(stemOf(wanted)) || this.unread.includes(wanted)) return undefined;
    const [first, second] = this.inputs.filter(({ name }) => name === wanted);
    const bracketed = this.inputs.find(
      ({ name }) => name.startsWith(`${wanted}[`) && !Object.hasOwn(PARAMETERS, name),
    );
    if (bracketed) {
      const others =
        wanted === "page"
          ? ", or page[size], page[number], page[after] or page[before]"
          : ", with no brackets";
      throw invalid(bracketed, `write ${wireName(this.names, wanted)}=value${others}.`);
    }
    if (second) throw invalid(second, "give it only once.");
    return first;
  }

  get<Name extends Parameter>(name: Name): ValueOf<Name> | undefined {
    return this.value<unknown>(name, PARAMETERS[name][0]) as ValueOf<Name> | undefined;
  }

  /** Like `get`, but checks the value against this schema in place of the parameter's usual one. */
  value<T>(name: string, schema: z.ZodType<T, string>): T | undefined {
    const input = this.input(name);
    return input && parseInput(input, schema);
  }

  /** The same query, with more parameters under other names. */
  withNames(names: Record<string, string>): Query {
    return new Query(
      new URLSearchParams(formatQuery(this.inputs)),
      { ...this.names, ...names },
      this.unread,
    );
  }

  /** Refuses parameters that this route does not support, where ignoring them would give a misleading answer. */
  refuse(names: RegExp): void {
    const input = this.inputs.find(({ name }) => names.test(name));
    if (input) throw invalid(input, "this route does not take it.");
  }
}

function stemOf(name: string): string {
  const bracket = name.indexOf("[");
  return bracket < 0 ? name : name.slice(0, bracket);
}

export function parseInput<T>(input: Input, schema: z.ZodType<T, string>): T {
  const result = schema.safeParse(input.value);
  if (!result.success) throw invalid(input, `${result.error.issues[0]!.message}.`);
  return result.data;
}
