import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readChange } from './probes-sides.ts';

const RUNS = Number(process.env.RATCHET_PATH_RUNS ?? 600);

// Each row spells one step in several ways, of which some differ subtly. `x` and `y` are its results.
// biome-ignore format: a step a line
const STEPS = [
  ['x = a.n;', '({ n: x } = a);', 'x = a?.n;', '({ n: x = 0 } = a);', 'x = a.n ?? 0;', 'x = a.n === undefined ? 0 : a.n;', 'x = pick(a);', 'x = pickOr(a);'],
  ['y = a.p?.n;', 'y = a.p && a.p.n;', 'y = a.p == null ? undefined : a.p.n;', 'y = a.p ? a.p.n : undefined;', 'y = inner(a.p);'],
  ['b?.m(g(a));', 'if (b != null) b.m(g(a));', 'if (b) b.m(g(a));', '{ const v = g(a); b?.m(v); }', 'b?.m?.(g(a));'],
  ['[x, y] = [y, x];', '{ const t = x; x = y; y = t; }', 'x = y; y = x;', '({ x, y } = { x: y, y: x });', '[x, y] = swapped(x, y);', '[, x, y] = [x, y, x];', '[, x, y] = [, y, x];'],
  ['{ const r = { n: x }; g(r); y = r.n; }', '{ const r = { n: x }; y = r.n; g(r); }', 'g({ n: x }); y = x;', '{ const r = boxed(x); g(r); y = r.n; }', '{ const r = { n: x }; const o = { r }; g(o.r); y = r.n; }'],
  ['{ const r = { n: 1 }; for (const i of c) { y = r.n; g(r); } }', '{ const r = { n: 1 }; for (const i of c) { y = 1; g(r); } }', 'for (const i of c) { const r = { n: 1 }; y = r.n; g(r); }', 'for (const i of c) { y = 1; g(boxed(1)); }'],
  ['{ const r = { n: 1 }; c.forEach(() => g(r)); }', 'c.forEach(() => g({ n: 1 }));', 'c.forEach(() => g(boxed(1)));', '{ const r = boxed(1); const k = () => g(r); c.forEach(k); }'],
  ['{ const r = { n: 1 }; c.forEach(() => g(r)); y = r.n; }', '{ const r = { n: 1 }; c.forEach(() => g(r)); y = 1; }', '{ const r = { n: 1 }; const k = () => g(r); c.forEach(k); y = r.n; }'],
  ['y = c.map((i) => i.n);', 'y = c.map(({ n }) => n);', 'y = c.map(pick);', 'y = c.map(pickOr);', 'y = c.map((i) => pick(i));', '{ const k = (i) => i.n; y = c.map(k); }', 'y = c.map(({ n = 0 }) => n);'],
  ['{ const k = () => x; x = g(a); y = k(); }', '{ y = x; x = g(a); }', '{ x = g(a); y = x; }', '{ const k = (x) => x; const t = x; x = g(a); y = k(t); }'],
  ['{ y = k(); x = g(a); function k() { return x; } }', '{ x = g(a); y = k(); function k() { return x; } }', '{ function k() { return x; } y = k(); x = g(a); }', '{ y = k(); x = g(a); function k() { return boxed(x).n; } }', '{ x = 1; y = k(); x = g(a); function k() { return x; } }'],
  ['if (a.n) y = a.p.n;', '{ const { n } = a.p; if (a.n) y = n; }', '{ const { p } = a; if (a.n) y = p.n; }', '{ const n = pick(a.p); if (a.n) y = n; }'],
  ['x ??= g(a);', 'x ||= g(a);', 'if (x == null) x = g(a);', 'if (!x) x = g(a);', 'x = x ?? g(a);', 'if (x === undefined) x = g(a);'],
  ['if (a.n) return { n: x };', '{ const r = boxedIf(a.n, x); if (r) return r; }', 'if (a.n) return boxed(x);', '{ const r = a.n && { n: x }; if (r !== undefined) return r; }'],
  ['g(a); y = a.n;', 'y = a.n; g(a);', 'y = after(a, a.n);', 'y = after(a);'],
  ['{ const { n, ...r } = a; y = r; }', '{ const { p, ...r } = a; y = r; }', '{ const { n: k, ...r } = a; y = r; }', 'y = { ...a };'],
  ['{ const [i, j] = c; x = i; y = j; }', '[x, y] = c;', '[y, x] = c;', '[, x, y] = c;', '[x, y = 0] = c;', '[x, ...y] = c;'],
  ['try { const r = { n: 1 }; g(r); y = r.n; } catch { y = 0; }', 'try { g(boxed(1)); y = 1; } catch { y = 0; }', 'try { const r = boxed(1); g(r); y = pick(r); } catch { y = 0; }'],
];

const HELPERS = {
  pick: 'function pick({ n }) { return n; }',
  pickOr: 'function pickOr({ n = 0 }) { return n; }',
  inner: 'const inner = (p) => p?.n;',
  swapped: 'function swapped(x, y) { return [y, x]; }',
  boxed: 'function boxed(n) { return { n }; }',
  boxedIf: 'function boxedIf(is, n) { if (is) return { n }; }',
  after: 'function after(a, n = a.n) { g(a); return n; }',
};

function programOf(steps: string[], suffix: string) {
  const text = `function f(a, b, c) { let x = a.x; let y = a.y; ${steps.join(' ')} return [x, y]; }`;
  const used = Object.entries(HELPERS).filter(
    ([name]) => text.includes(`${name}(`) || text.includes(`${name})`),
  );
  // A helper is followed only where the other side lacks it.
  const names = new RegExp(`\\b(${Object.keys(HELPERS).join('|')})\\b`, 'g');
  return [text, ...used.map(([, source]) => source)].join('\n').replace(names, `$1${suffix}`);
}

const ODD = [undefined, null, 0, 2];
const INPUTS = ODD.flatMap((n) =>
  ODD.flatMap((x) => [undefined, null, 0, { n: 5 }].map((p) => ({ n, x, y: 7, p }))),
);

/** All that a call does and gives, unless it fails. `g` changes what it is given. */
function observe(program, input: object, at: number) {
  const log: string[] = [];
  const g = (given) => {
    log.push(inspect(given));
    given.n = log.length * 10;
    return log.length;
  };
  const b = [undefined, null, { m: (value) => log.push(`m ${value}`) }][at % 3];
  try {
    return inspect([program(g)(structuredClone(input), b, [{ n: 1 }, {}, { n: null }].slice(at % 4)), log], {
      depth: 9,
    });
  } catch {
    return undefined;
  }
}

const pairs = fc.array(
  fc.constantFrom(...STEPS).chain((row) => fc.tuple(fc.constantFrom(...row), fc.constantFrom(...row))),
  { minLength: 1, maxLength: 3 },
);

test('versions that are read to take the same paths do the same when they are run', async () => {
  let alike = 0;
  await fc.assert(
    fc.asyncProperty(pairs, async (steps) => {
      const sides = [0, 1].map((side) => steps.map((pair) => pair[side]));
      fc.pre(String(sides[0]) !== String(sides[1]));
      const [before, after] = sides.map((side, at) => programOf(side, String(at)));
      const { plan } = await readChange('a.js', before, after);
      if (plan.kind !== 'same' || plan.assumed.length > 0) return;
      alike++;
      const programs = [before, after].map((text) => new Function('g', `${text}\nreturn f;`));
      for (const [at, input] of INPUTS.entries()) {
        const [old, fresh] = programs.map((program) => observe(program, input, at));
        expect(fresh).toBe(old);
      }
    }),
    { seed: 20261224, numRuns: RUNS },
  );
  expect(alike).toBeGreaterThan(RUNS / 20);
});
