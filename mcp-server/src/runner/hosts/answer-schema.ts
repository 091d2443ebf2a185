import { isRecord } from '../../system/json.ts';

/** The part of JSON Schema that answers use. */
export interface Schema {
  type?: string | string[];
  description?: string;
  enum?: unknown[];
  const?: unknown;
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  anyOf?: Schema[];
  oneOf?: Schema[];
}

function either(schemas: Schema[]): Schema {
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
  return distinct.length === 1 ? (distinct[0] ?? {}) : { anyOf: distinct };
}

/** Neither host's API takes a union at the top, so a union of objects becomes one with all their fields. */
export function asOneObject(schema: Schema): Schema {
  const branches = schema.anyOf ?? schema.oneOf;
  if (!branches?.every(({ properties }) => properties)) return schema;
  const names = [...new Set(branches.flatMap(({ properties = {} }) => Object.keys(properties)))];
  const field = (name: string): Schema =>
    either(branches.flatMap(({ properties }) => properties?.[name] ?? []));
  return {
    type: 'object',
    properties: Object.fromEntries(names.map((name) => [name, field(name)])),
    required: names.filter((name) => branches.every(({ required }) => required?.includes(name))),
  };
}

/** The schema of a map's values, if it is a map. */
function valuesOf({ properties, additionalProperties }: Schema): Schema | undefined {
  return !properties && typeof additionalProperties === 'object' ? additionalProperties : undefined;
}

function strictObject({ properties = {}, required = [] }: Schema): Schema {
  const fields = Object.entries(properties).map(([name, field]): [string, Schema] => {
    const strict = asStrict(field);
    return [
      name,
      required.includes(name) ? strict : { anyOf: [...(strict.anyOf ?? [strict]), { type: 'null' }] },
    ];
  });
  return {
    type: 'object',
    properties: Object.fromEntries(fields),
    required: Object.keys(properties),
    additionalProperties: false,
  };
}

function strictShape(schema: Schema): Schema {
  const value = valuesOf(schema);
  if (value) {
    const pair = { properties: { key: { type: 'string' }, value }, required: ['key', 'value'] };
    return { type: 'array', items: strictObject(pair) };
  }
  if (schema.properties) return strictObject(schema);
  const branches = schema.anyOf ?? schema.oneOf;
  if (branches) return either(branches.map(asStrict));
  return {
    type: schema.type,
    enum: 'const' in schema ? [schema.const] : schema.enum,
    items: schema.items && asStrict(schema.items),
  };
}

/** For OpenAI's strict mode: every field is required, so an optional one may be null, and a map is a list of pairs. */
export function asStrict(schema: Schema): Schema {
  return { description: schema.description, ...strictShape(asOneObject(schema)) };
}

/** Takes an answer back to the shape of the step's own schema. */
export function restored(value: unknown, given: Schema = {}): unknown {
  const schema = asOneObject(given);
  const values = valuesOf(schema);
  if (Array.isArray(value)) {
    if (!values) return value.map((item) => restored(item, schema.items));
    return Object.fromEntries(value.filter(isRecord).map((pair) => [pair.key, restored(pair.value, values)]));
  }
  if (!isRecord(value)) return value;
  return Object.fromEntries(
    Object.entries(value)
      .filter(([, field]) => field !== null)
      .map(([name, field]) => [name, restored(field, schema.properties?.[name] ?? values)]),
  );
}
