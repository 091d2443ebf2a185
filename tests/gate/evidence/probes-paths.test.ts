import { expect, test } from 'vitest';
import { readBodies } from './probes-bodies.ts';

// biome-ignore format: a case a line
test.each([
  ['js', 'a guard clause', 'if (a) { g(a); return 1; } else { return 2; }', 'if (!a) return 2; g(a); return 1;'],
  ['js', 'an if for a short circuit', 'a && g(b);', 'if (a) g(b);'],
  ['js', 'a nullish default', 'return a === null || a === undefined ? b : a;', 'return a ?? b;'],
  ['js', 'a renamed error', 'try { g(); } catch (e) { h(e); }', 'try { g(); } catch (error) { h(error); }'],
  ['ts', 'a switch', "if (a === 1) return g(); if (a === 2) return h(); return 0;", 'switch (a) { case 1: return g(); case 2: return h(); default: return 0; }'],
  ['py', 'no else after a return', 'if a is None: |   return b | else: |   return g(a)', 'if a is None: |   return b | return g(a)'],
  ['py', 'merged conditions', 'for x in a: |   if x: |     if b: |       g(x)', 'for x in a: |   if x and b: |     g(x)'],
  ['rs', 'if let for match', 'match b { Some(n) => n + a, None => a }', 'if let Some(n) = b { n + a } else { a }'],
  ['rs', 'a last expression', 'if a == 0 { return 1; } return a;', 'if a == 0 { 1 } else { a }'],
  ['java', 'isEmpty', 'if (b.length() == 0) { return 0; } else { return a; }', 'return b.isEmpty() ? 0 : a;'],
])('the same paths in %s: %s', async (extension, _, before, after) => {
  expect((await readBodies(extension, before, after)).plan.kind).toBe('same');
});

// biome-ignore format: a case a line
test.each([
  ['js', '|| for ??', 'return a ?? b;', 'return a || b;'],
  ['js', 'truth for a test of undefined', 'if (a !== undefined) g(a);', 'if (a) g(a);'],
  ['js', 'strict for loose', 'return a == null;', 'return a === null;'],
  ['js', 'a value for a boolean', 'if (a) return true; return false;', 'return a;'],
  ['js', 'a lost await', 'await g(); h();', 'g(); h();'],
  ['js', 'an await outside its try', 'try { return await g(); } catch (e) { return 0; }', 'try { return g(); } catch (e) { return 0; }'],
  ['js', 'a call moved out of a try', 'try { g(); h(); } catch (e) { k(); }', 'g(); try { h(); } catch (e) { k(); }'],
  ['js', 'a lost receiver', 'return a.g(b);', 'const g = a.g; return g(b);'],
  ['js', 'a read before a call', 'g(); return a.n;', 'const n = a.n; g(); return n;'],
  ['js', 'a method read after its argument changed it', 'const p = a.p; return p.m(g());', 'const n = g(); return a.p.m(n);'],
  ['js', 'a read before its check', 'if (!a) return 0; return a.n;', 'const n = a.n; if (!a) return 0; return n;'],
  ['js', 'one object for two', 'return [{}, {}];', 'const o = {}; return [o, o];'],
  ['js', 'texts in another order', 'return a + b;', 'return b + a;'],
  ['js', 'a case that falls through', 'switch (a) { case 1: g(); break; case 2: h(); }', 'switch (a) { case 1: g(); case 2: h(); }'],
  ['js', 'of for in', 'for (const k in a) g(k);', 'for (const k of a) g(k);'],
  ['js', 'a var in a loop', 'for (let i = 0; i < 3; i++) g(() => i);', 'for (var i = 0; i < 3; i++) g(() => i);'],
  ['js', 'a negation that forgets undefined', 'if (a > 0) return 1; return 2;', 'if (a <= 0) return 2; return 1;'],
  ['js', 'an arrow for a function', 'return function () { return this; };', 'return () => this;'],
  ['py', 'truth for None', 'if a is None: |   a = b | return a', 'return a or b'],
  ['py', 'a list changed in place', 'a = a + b | return a', 'a += b | return a'],
  ['py', 'another error', 'try: |   g() | except KeyError: |   h()', 'try: |   g() | except IndexError: |   h()'],
  ['py', 'a lost cause', 'raise E() from a', 'raise E()'],
  ['py', 'a shared list', 'x = [] | y = [] | return x, y', 'x = y = [] | return x, y'],
  ['py', 'a generator for a list', 'return [g(x) for x in a]', 'return (g(x) for x in a)'],
  ['py', 'a tuple for its item', 'return a', 'return a,'],
  ['py', 'a lookup before its check', 'if b not in a: |   return 0 | return a[b]', 'x = a[b] | if b not in a: |   return 0 | return x'],
  ['js', 'a value from before a step that is not followed', 'let n = 1; do { n = g(); } while (a); return n;', 'let n = 1; do { n = g(); } while (a); return 1;'],
  ['py', 'a value from before a step that is not followed', 'n = 1 | with a: |   n = g() | return n', 'n = 1 | with a: |   n = g() | return 1'],
  ['py', 'a step after a block', 'with a: |   g() |   h()', 'with a: |   g() | h()'],
  ['rs', 'a difference before its check', 'if a == 0 { return 0; } a - 1', 'let n = a - 1; if a == 0 { return 0; } n'],
  ['rs', 'an eager default', 'b.unwrap_or_else(|| g())', 'b.unwrap_or(g())'],
  ['rs', 'a range with its end', 'for i in 0..a { g(i); } 0', 'for i in 0..=a { g(i); } 0'],
  ['rs', 'a guard dropped at once', 'let _guard = lock(); g()', 'let _ = lock(); g()'],
  ['java', 'identity for equality', 'return b.equals("x") ? 1 : 0;', 'return b == "x" ? 1 : 0;'],
  ['java', 'a call that null fails', 'return "x".equals(b) ? 1 : 0;', 'return b.equals("x") ? 1 : 0;'],
  ['java', 'a sum that overflows', 'long n = a; return g(n * a);', 'return g(a * a);'],
  ['java', 'both sides of an and', 'return b != null && g(b) ? 1 : 0;', 'return b != null & g(b) ? 1 : 0;'],
])('no probe can pin, in %s, %s', async (extension, _, before, after) => {
  expect((await readBodies(extension, before, after)).plan.kind).toBe('slip');
});
