import { expect, test } from 'vitest';
import { readChange } from './probes-sides.ts';

async function planOf(extension: string, before: string, after: string) {
  const [old, fresh] = [before, after].map((text) => `${text.replaceAll(' | ', '\n')}\n`);
  return (await readChange(`a.${extension}`, old, fresh)).plan;
}

// biome-ignore format: a case a line
test.each([
  ['js', 'a pattern for members', 'function f(a) { return g(a.x, a.y); }', 'function f(a) { const { x, y } = a; return g(x, y); }'],
  ['ts', 'a pattern for a parameter', 'function f(a: A) { return g(a.x); }', 'function f({ x }: A) { return g(x); }'],
  ['js', 'a default in a pattern', 'function f(a) { return g(a.x === undefined ? 1 : a.x); }', 'function f(a) { const { x = 1 } = a; return g(x); }'],
  ['js', 'an optional chain', 'function f(a) { return a == null ? undefined : a.b.c(); }', 'function f(a) { return a?.b.c(); }'],
  ['js', 'a logical assignment', 'function f(a) { if (!a.b) a.b = g(); }', 'function f(a) { a.b ||= g(); }'],
  ['ts', 'a helper that returns a record', 'function f(a) { const x = g(a); const y = h(x); return k(x, y); }', 'interface P { x: X } | function p(a): P { const x = g(a); return { x, y: h(x) }; } | function f(a) { const { x, y } = p(a); return k(x, y); }'],
  ['js', 'a helper that returns a pair', 'function f(a) { const x = g(a); return k(x, h(x)); }', 'function p(a) { const x = g(a); return [x, h(x)]; } | function f(a) { const [x, y] = p(a); return k(x, y); }'],
  ['py', 'a helper that returns a tuple', 'def f(a): |   x = g(a) |   return k(x, h(x))', 'def p(a): |   x = g(a) |   return x, h(x) | def f(a): |   x, y = p(a) |   return k(x, y)'],
  ['js', 'a helper that takes a record', 'function f(a, b) { g(a); return h(b); }', 'function p({ a, b }) { g(a); return h(b); } | function f(a, b) { return p({ a, b }); }'],
  ['js', 'a helper that may find nothing', 'function f(a) { if (g(a)) return { n: 1 }; return h(); }', 'function p(a) { if (g(a)) return { n: 1 }; } | function f(a) { return p(a) ?? h(); }'],
  ['js', 'a helper with a default', 'function f(a) { return g(a, 1); }', 'function p(a, n = 1) { return g(a, n); } | function f(a) { return p(a); }'],
  ['js', 'a named callback', 'function f(a) { return a.filter((x) => x.n > 1); }', 'function isBig({ n }) { return n > 1; } | function f(a) { return a.filter(isBig); }'],
  ['js', 'a closure that becomes a function', 'function f(a) { const p = (x) => g(x, a); return p(1) + p(2); }', 'function p(x, a) { return g(x, a); } | function f(a) { return p(1, a) + p(2, a); }'],
  ['js', 'a named pattern', 'function f(a) { return /x/i.test(a); }', 'const X = /x/i; | function f(a) { return X.test(a); }'],
  ['js', 'an async last step', 'async function f(a) { g(); await h(a); return k(); }', 'async function p(a) { await h(a); return k(); } | async function f(a) { g(); return p(a); }'],
  ['js', 'a part of an inner function', 'function f(a) { return a.map(k); function k(x) { return g(x) + 1; } }', 'function p(x) { return g(x) + 1; } | function f(a) { return a.map(k); function k(x) { return p(x); } }'],
  ['js', 'a helper that gives a boolean', 'function f(a) { if (g(a)) h(); }', 'function p(a) { return Boolean(g(a)); } | function f(a) { if (p(a)) h(); }'],
  ['py', 'a loop whose variable another loop uses too', 'def f(a, b): |   for x in a: |     g(x) |   for x in b: |     h(x)', 'def p(b): |   for x in b: |     h(x) | def f(a, b): |   for x in a: |     g(x) |   p(b)'],
  ['py', 'a name for a value in a loop', 'def f(a): |   for x in a: |     h(g(x))', 'def f(a): |   for x in a: |     y = g(x) |     h(y)'],
  ['js', 'a method', 'class A { f(a) { return g(this.n, a); } }', 'class A { #p(a) { return g(this.n, a); } f(a) { return this.#p(a); } }'],
  ['py', 'a method', 'class A: |   def f(self, a): |     return g(self.n, a)', 'class A: |   def p(self, a): |     return g(self.n, a) |   def f(self, a): |     return self.p(a)'],
  ['js', 'members that are read before they are needed', 'function f(r) { if (!r.ok) return null; return r.data; }', 'function f(r) { const { ok, data } = r; if (!ok) return null; return data; }'],
  ['py', 'a coroutine', 'async def f(a): |   x = await h(a) |   g(x) |   k()', 'async def p(a): |   x = await h(a) |   g(x) | async def f(a): |   await p(a) |   k()'],
])('the same paths in %s: %s', async (extension, _, before, after) => {
  expect(await planOf(extension, before, after)).toMatchObject({ kind: 'same', assumed: [] });
});

// biome-ignore format: a case a line
test.each([
  ['an await in the middle', 'async function f(a) { g(await h(a)); k(); }', 'async function p(a) { g(await h(a)); } | async function f(a) { await p(a); k(); }', '`await`'],
  ['a promise that a helper returns', 'async function f(a) { g(await h(a)); }', 'async function p(a) { return h(a); } | async function f(a) { g(await p(a)); }', '`await`'],
  ['a result that may be a promise', 'async function f() { const x = h(); k(x); }', 'async function p() { return h(); } | async function f() { const x = await p(); k(x); }', 'no promise'],
  ['a read that an extraction moves', 'function f(a) { g(); return h(a.n); }', 'function p(n) { g(); return h(n); } | function f(a) { return p(a.n); }', '`.n`'],
])('the same paths, on an assumption: %s', async (_, before, after, named) => {
  expect(await planOf('js', before, after)).toMatchObject({ kind: 'same', assumed: expect.arrayContaining([expect.stringContaining(named)]) });
});

// biome-ignore format: a case a line
test.each([
  ['js', 'a helper that is not awaited', 'async function f(a) { await h(a); k(); }', 'async function p(a) { await h(a); } | async function f(a) { p(a); k(); }'],
  ['py', 'a coroutine that is not awaited', 'async def f(a): |   return await h(a)', 'async def p(a): |   return await h(a) | async def f(a): |   return p(a)'],
  ['js', 'a failure that escapes its try', 'async function f(a) { try { return await h(a); } catch { return 0; } }', 'async function p(a) { return await h(a); } | async function f(a) { try { return p(a); } catch { return 0; } }'],
  ['js', 'a read moved past its holder\'s method', 'function f(a) { a.next(); return h(a.n); }', 'function p(a, n) { a.next(); return h(n); } | function f(a) { return p(a, a.n); }'],
  ['js', 'a read moved past its store', 'function f(a, b) { b.n = 1; return h(a.n); }', 'function p(b, n) { b.n = 1; return h(n); } | function f(a, b) { return p(b, a.n); }'],
  ['js', 'a default for null too', 'function f(a) { const { x = 1 } = a; return x; }', 'function f(a) { return a.x ?? 1; }'],
  ['js', 'another default', 'function f(a = 1) { return g(a); }', 'function f(a = 2) { return g(a); }'],
  ['js', 'a lost `?.`', 'function f(a) { return a?.b; }', 'function f(a) { return a.b; }'],
  ['js', 'a chain that is ended early', 'function f(a) { return a?.b.c; }', 'function f(a) { return (a?.b).c; }'],
  ['js', 'a pattern before its check', 'function f(a) { if (!a) return 0; return a.x; }', 'function f(a) { const { x } = a; if (!a) return 0; return x; }'],
  ['js', 'a callback that takes the index too', 'function f(a) { return a.map((x) => g(x, undefined)); }', 'function p(x, n) { return g(x, n); } | function f(a) { return a.map(p); }'],
  ['js', 'one listener for many', 'function f(a) { a.on(() => g()); }', 'function p() { return g(); } | function f(a) { a.on(p); }'],
  ['js', 'one list for every round', 'function f(a) { for (const x of a) g([]); }', 'function f(a) { const none = []; for (const x of a) g(none); }'],
  ['py', 'one list for every round', 'def f(a): |   for x in a: |     g([])', 'def f(a): |   none = [] |   for x in a: |     g(none)'],
  ['js', 'a pattern that remembers its place', 'function f(a) { return /x/g.test(a); }', 'const X = /x/g; | function f(a) { return X.test(a); }'],
  ['js', 'a value that only a hoisted function sees', 'function f() { let n = 1; k(); n = 2; function k() { g(n); } }', 'function f() { let n = 3; k(); n = 2; function k() { g(n); } }'],
  ['py', 'a value that the next round reads', 'def f(a): |   y = 0 |   for x in a: |     h(y) |     y = g(x)', 'def f(a): |   y = 0 |   for x in a: |     h(0) |     y = g(x)'],
  ['py', 'a value that is set in only some rounds', 'def f(a): |   for x in a: |     if x: |       y = 1 |     h(y)', 'def f(a): |   for x in a: |     if x: |       y = 1 |     h(y) |     y = 2'],
  ['py', 'a value that is read after the loop', 'def f(a): |   y = 0 |   for x in a: |     y = g(x) |   return y', 'def f(a): |   y = 0 |   for x in a: |     g(x) |   return y'],
  ['py', 'a variable that an inner loop takes over', 'def f(a, b): |   for x in a: |     for x in b: |       g(x) |     h(x)', 'def f(a, b): |   for x in a: |     for z in b: |       g(z) |     h(x)'],
  ['py', 'a variable that a closure keeps', 'def f(a): |   for x in a: |     g(lambda: x)', 'def p(x): |   g(lambda: x) | def f(a): |   for x in a: |     p(x)'],
  ['js', 'a read above the test of another member', 'function f(r) { if (!r.ok) return null; return r.data.id; }', 'function f(r) { const { ok, data: { id } } = r; if (!ok) return null; return id; }'],
  ['js', 'an item above the test of its list', 'function f(a) { if (a.length === 0) return 0; return a[0].id; }', 'function f(a) { const { id } = a[0]; if (a.length === 0) return 0; return id; }'],
  ['js', 'a read above the test of its type', 'function f(a) { if (!Array.isArray(a)) return 0; return a.length; }', 'function f(a) { const { length } = a; if (!Array.isArray(a)) return 0; return length; }'],
  ['py', 'a read above the test of another member', 'def f(r): |   if not r.ok: |     return None |   return r.data.id', 'def p(r): |   return r.ok, r.data.id | def f(r): |   ok, n = p(r) |   if not ok: |     return None |   return n'],
  ['java', 'a read above the test of another member', 'class A { int f(R r) { if (!r.ok) return 0; return r.data.id; } }', 'class A { int f(R r) { int id = r.data.id; if (!r.ok) return 0; return id; } }'],
  ['js', 'a branch that a closure takes later', 'function f() { let ready = false; on(() => (ready ? 1 : 0)); ready = true; }', 'function f() { let ready = false; on(() => (ready ? 2 : 0)); ready = true; }'],
  ['js', 'a branch that another closure opens', 'function f() { let n = 0; const get = () => (n > 0 ? n : -1); return [get, () => n++]; }', 'function p(n) { return n > 1 ? n : -1; } | function f() { let n = 0; const get = () => p(n); return [get, () => n++]; }'],
  ['js', 'a local that the helper cannot see', 'function f(a) { const limit = a.length; return a.map(k); function k(x) { return g(x, limit); } }', 'function p(x) { return g(x, limit); } | function f(a) { const limit = a.length; return a.map(k); function k(x) { return p(x); } }'],
  ['js', 'an inner function that the helper cannot see', 'function f(a) { return k(a); function k(x) { return g(x); } }', 'function p(a) { return k(a); } | function f(a) { return p(a); function k(x) { return g(x); } }'],
  ['js', 'a name that hides what it calls', 'function f(a) { return h(g(a)); }', 'function f(a) { const g = g(a); return h(g); }'],
  ['js', 'a const that is set', 'function f(a) { let x = a.x; if (!x) x = 1; return x; }', 'function f(a) { const { x } = a; if (!x) x = 1; return x; }'],
  ['js', 'a method that is called bare', 'class A { f(a) { return a + 1; } }', 'class A { p(a) { return a + 1; } f(a) { return p(a); } }'],
  ['js', 'a function that is called as a method', 'function f(a) { return a + 1; }', 'function next(a) { return a + 1; } | function f(a) { return a.next(a); }'],
  ['py', 'a method with no self', 'class A: |   def f(self, a): |     return g(a)', 'class A: |   def p(a): |     return g(a) |   def f(self, a): |     return self.p(a)'],
  ['js', 'a place that its value replaces', 'function f(o) { if (!o.c.v) { const v = g(o); o.c.v = v; } }', 'function f(o) { o.c.v ||= g(o); }'],
  ['js', 'a receiver that its argument replaces', 'function f(o) { const v = o.reset(); o.items.push(v); }', 'function f(o) { o.items.push(o.reset()); }'],
  ['py', 'a tuple in another order', 'def f(a, b): |   return g(a, b)', 'def p(a, b): |   return b, a | def f(a, b): |   x, y = p(a, b) |   return g(x, y)'],
])('not the same paths in %s: %s', async (extension, _, before, after) => {
  expect((await planOf(extension, before, after)).kind).not.toBe('same');
});
