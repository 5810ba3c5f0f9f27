import { z } from "zod";
import type { Settings } from "@/lib/config/settings";
import { FILTER_OPS } from "@/lib/shared/filter-operators";
import { defaultName, sentHeaders, wireName } from "@/lib/shared/wire-names";
import type { ApiRequest } from "../handler";
import { JSON_API } from "../request/negotiation";
import { PARAMETERS, type Parameter } from "../request/parameters";
import { jsonReply, type Reply } from "../response/reply";
import { BODIES } from "./bodies";
import { OPERATIONS, type Operation } from "./operations";

const NAME = {
  name: "name",
  in: "path",
  required: true,
  description: "The table; schema.table outside the default schema.",
  schema: { type: "string" },
};

const FILTER = {
  name: "filter",
  in: "query",
  style: "deepObject",
  explode: true,
  description: "filter[column]=value, or filter[column][operator]=value. All must hold.",
  schema: {
    type: "object",
    additionalProperties: {
      oneOf: [{ type: "string" }, { type: "object", propertyNames: { enum: FILTER_OPS } }],
    },
  },
};

const ANY = {
  ...FILTER,
  name: "any",
  description:
    "any[group][column]=value, or any[group][column][operator]=value. One test of each group must hold.",
  schema: { type: "object", additionalProperties: FILTER.schema },
};

const AFTER_VALUES = {
  name: "after_values",
  in: "query",
  style: "form",
  explode: true,
  description: "last_<column>=value for the order's leading columns: opens after these values.",
  schema: {
    type: "object",
    propertyNames: { pattern: "^last_" },
    additionalProperties: { type: "string" },
  },
};

/** Serves the OpenAPI document, with the parameter and header names that this server is configured with. */
export async function getOpenApi({ context: { settings }, base }: ApiRequest): Promise<Reply> {
  const paths = Object.entries(OPERATIONS).map(([path, operation]) => [
    path,
    { get: describeOperation(path, operation, settings) },
  ]);
  const schemas = Object.entries(BODIES).map(([name, body]) => [name, jsonSchema(body)]);
  return jsonReply(
    JSON.stringify({
      openapi: "3.1.0",
      info: { title: "Rowseek", version: "1", description: "Tables, paged by keyset." },
      servers: [{ url: base }],
      paths: Object.fromEntries(paths),
      // Whether the token is needed is up to how the server was started.
      security: [{}, { token: [] }],
      components: {
        schemas: Object.fromEntries(schemas),
        securitySchemes: { token: { type: "http", scheme: "bearer" } },
      },
    }),
  );
}

function describeOperation(
  path: string,
  { id, summary, parameters, bodies }: Operation,
  settings: Settings,
): object {
  const paged = parameters.includes("cursor");
  const headers = sentHeaders(settings.headerNames).map(([header, name]) => [
    name,
    { schema: { type: header === "link" ? "string" : "integer" } },
  ]);
  return {
    operationId: id,
    summary,
    parameters: [
      ...(path.includes("{name}") ? [NAME] : []),
      ...(parameters.includes("q") ? [FILTER, ANY] : []),
      ...(paged ? [AFTER_VALUES] : []),
      ...parameters
        .filter(
          (name) => defaultName(settings.paramNames, wireName(settings.paramNames, name)) === name,
        )
        .map((name) => ({
          name: wireName(settings.paramNames, name),
          in: "query",
          required: name === "column" || name === "sql",
          description: PARAMETERS[name][1],
          schema: parameterSchema(name),
        })),
    ],
    responses: {
      200: {
        description: summary,
        headers: paged ? Object.fromEntries(headers) : undefined,
        content: contentOf(bodies),
      },
      ...(paged && { 304: { description: "The page is the one that If-None-Match names" } }),
      default: {
        description: "What is wrong",
        content: contentOf({ "application/problem+json": "Problem", [JSON_API]: "JsonApiErrors" }),
      },
    },
  };
}

function contentOf(bodies: Operation["bodies"]): object {
  return Object.fromEntries(
    Object.entries(bodies).map(([type, name]) => [
      type,
      { schema: { $ref: `#/components/schemas/${name}` } },
    ]),
  );
}

/** Returns a parameter's JSON Schema. A number or a flag is parsed from text, but described as what it stands for. */
function parameterSchema(name: Parameter): object {
  const schema: z.ZodType = PARAMETERS[name][0];
  return schema.meta() ?? jsonSchema(schema);
}

/** Converting a schema is slow, and most parameters are listed for many routes. */
const converted = new Map<z.ZodType, object>();

function jsonSchema(schema: z.ZodType): object {
  if (!converted.has(schema))
    converted.set(schema, { ...z.toJSONSchema(schema, { io: "input" }), $schema: undefined });
  return converted.get(schema)!;
}
