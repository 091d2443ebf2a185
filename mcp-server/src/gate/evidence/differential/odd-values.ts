const SEED = 20_240_229;
const EACH = 60;

/** As JSON holds them. Each language adds what JSON lacks, such as NaN. */
export interface OddValues {
  strings: string[];
  integers: number[];
  floats: number[];
  structures: unknown[];
}

/** The same on every call, so that a verdict can be repeated. */
export async function oddValues(): Promise<OddValues> {
  const fc = await import('fast-check');
  const some = { seed: SEED, numRuns: EACH };
  return {
    strings: fc.sample(fc.oneof(fc.string(), fc.string({ unit: 'grapheme', maxLength: 6 })), some),
    integers: fc.sample(fc.oneof(fc.integer(), fc.integer({ min: -20, max: 20 }), fc.maxSafeInteger()), some),
    floats: fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), some),
    structures: fc.sample(fc.jsonValue({ maxDepth: 2 }), some),
  };
}
