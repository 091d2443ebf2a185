const TYPES = [Object, Array, Function, String, Number, Boolean, Error, RegExp];
const BASICS: PropertyDescriptorMap = Object.getOwnPropertyDescriptors(Object.prototype);
const METHODS: [string, unknown][] = Object.entries(BASICS).flatMap(([name, { value }]) =>
  value ? [[name, value]] : [],
);

const WATCHED: { name: string; owner: object; keys: string[] }[] = [
  ...TYPES.flatMap((type) => [
    [type.name, type] as const,
    [`${type.name}.prototype`, type.prototype] as const,
  ]),
  ...METHODS.map(([name, method]) => [`Object.prototype.${name}`, method] as const),
].map(([name, owner]) => ({ name, owner: owner as object, keys: Object.keys(owner as object) }));

/** Takes away what a run added to the language's own objects, which both sides share, and names it. */
export function undoPollution(): string[] {
  const found: string[] = [];
  for (const { name, owner, keys } of WATCHED) {
    for (const key of Object.keys(owner)) {
      if (keys.includes(key)) continue;
      found.push(`${name}.${key}`);
      Reflect.deleteProperty(owner, key);
    }
  }
  for (const [name, method] of METHODS) {
    if (Reflect.get(Object.prototype, name) === method) continue;
    found.push(`Object.prototype.${name}`);
    Reflect.set(Object.prototype, name, method);
  }
  return found;
}
