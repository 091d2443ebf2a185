import { expect, test } from 'vitest';
import { readChange } from './probes-sides.ts';

/** Each case: what it is, a signature, the old body, the new one, and what only the new side defines. */
async function kindOf(signature: string, before: string, after: string, added = '') {
  const file = (body: string) => `package p\n\nfunc f${signature} {\n${body}\n}\n`;
  return (await readChange('p.go', file(before), `${file(after)}\n${added}\n`)).plan.kind;
}

const SUM = 't := 0; for i := 0; i < len(xs); i++ { t += xs[i] }; return t';
const TRIM = 'if strings.HasPrefix(s, "v") { s = s[1:] }; return s';
const LARGER = 'if a > b { return a }; return b';

// biome-ignore format: a case a line
test.each([
  ['a guard clause', '(p *T) int', 'if p != nil { return p.n } else { return 0 }', 'if p == nil { return 0 }; return p.n'],
  ['a switch for a chain', '(c byte) int', "if c == 'a' || c == 'b' { return 1 } else if c == 'c' { return 2 }; return 0", "switch c { case 'a', 'b': return 1; case 'c': return 2; default: return 0 }"],
  ['a returned condition', '(a, b int) bool', 'if a > b { return true }; return false', 'return b < a'],
  ['an error passed on', '(s string) error', 'err := g(s); if err != nil { return err }; return nil', 'return g(s)'],
  ['an inlined check', '(s string) error', 'err := g(s); if err != nil { return err }; return h()', 'if err := g(s); err != nil { return err }; return h()'],
  ['a helper', '(c byte) int', "if c >= '0' && c <= '9' { return 1 }; return 0", 'if isDigit(c) { return 1 }; return 0', "func isDigit(c byte) bool { return '0' <= c && c <= '9' }"],
  ['a named constant', '(n int) int', 'return n * 60', 'return n * minute', 'const minute = 60'],
  ['a continue', '(xs []int)', 'for _, x := range xs { if x > 0 { g(x) } }', 'for _, x := range xs { if x <= 0 { continue }; g(x) }'],
  ['a range for a counter', '(xs []int) int', SUM, 't := 0; for _, x := range xs { t += x }; return t'],
  ['a range of indexes', '(s string)', 'xs := strings.Split(s, ","); for i := 0; i < len(xs); i++ { xs[i] = g(xs[i]) }; h(xs)', 'xs := strings.Split(s, ","); for i := range xs { xs[i] = g(xs[i]) }; h(xs)'],
  ['an item used twice', '(xs []string)', 'for i := 0; i < len(xs); i++ { if len(xs[i]) > 0 { g(i, xs[i]) } }', 'for i, x := range xs { if x != "" { g(i, x) } }'],
  ['an unused item', '(m map[string]int)', 'for k, _ := range m { g(k) }', 'for k := range m { g(k) }'],
  ['a length taken once', '(xs []int) int', 'g(len(xs)); return len(xs)', 'n := len(xs); g(n); return n'],
  ['TrimPrefix', '(s string) string', TRIM, 'return strings.TrimPrefix(s, "v")'],
  ['TrimSuffix', '(s, end string) string', 'if strings.HasSuffix(s, end) { return s[:len(s)-len(end)] }; return s', 'return strings.TrimSuffix(s, end)'],
  ['Contains', '(s string) bool', 'return strings.Index(s, ".") != -1', 'return strings.Contains(s, ".")'],
  ['ContainsRune', '(s string) bool', "return strings.IndexByte(s, '.') >= 0", "return strings.ContainsRune(s, '.')"],
  ['ReplaceAll', '(s string) string', 'return strings.Replace(s, "a", "b", -1)', 'return strings.ReplaceAll(s, "a", "b")'],
  ['Itoa', '(n int) string', 'return fmt.Sprintf("%d", n)', 'return strconv.Itoa(n)'],
  ['a format for a sum of texts', '(s string, n int) string', 'return "<" + s + ": " + strconv.Itoa(n) + ">"', 'return fmt.Sprintf("<%s: %d>", s, n)'],
  ['Errorf', '(s string) error', 'return errors.New(fmt.Sprintf("bad %q", s))', 'return fmt.Errorf("bad %q", s)'],
  ['a plain error', '() error', 'return fmt.Errorf("bad")', 'return errors.New("bad")'],
  ['a builder', '(s string) string', 'var b bytes.Buffer; b.WriteString(s); return b.String()', 'var b strings.Builder; b.WriteString(s); return b.String()'],
  ['a call that has moved', '(p string) ([]byte, error)', 'return ioutil.ReadFile(p)', 'return os.ReadFile(p)'],
  ['max', '(a, b int) int', LARGER, 'return max(a, b)'],
  ['a slice from the start', '(s string, n int) string', 'return s[0:n] + s[n:len(s)]', 'return s[:n] + s[n:]'],
  ['a short declaration', '() int', 'var n int = 0; n += 1; return g(n)', 'n := 0; n++; return g(n)'],
  ['explicit results', '(s string) (n int, err error)', 'n, err = g(s); if err != nil { return }; n++; return', 'n, err = g(s); if err != nil { return n, err }; return n + 1, nil'],
  ['a type switch with no else', '(v any) int', 'switch x := v.(type) { case int: if x > 0 { return x } else { return 0 }; case string: return len(x) }; return -1', 'switch x := v.(type) { case int: if x <= 0 { return 0 }; return x; case string: return len(x) }; return -1'],
  ['a guard after a lock', '(c *C) int', 'c.mu.Lock(); defer c.mu.Unlock(); if v, ok := c.m["a"]; ok { return v }; return 0', 'c.mu.Lock(); defer c.mu.Unlock(); v, ok := c.m["a"]; if !ok { return 0 }; return v'],
  ['a variable in an append', '(xs []int, n int) []int', 'ys := append(xs, n*2); return ys', 'twice := n * 2; return append(xs, twice)'],
  ['Cut', '(s string) (string, string)', 'i := strings.Index(s, "="); if i < 0 { return s, "" }; return s[:i], s[i+1:]', 'k, v, _ := strings.Cut(s, "="); return k, v'],
  ['a clamp', '(n int)', 'if n > 9 { n = 9 }; g(n)', 'g(min(n, 9))'],
  ['two results passed on', '() (int, error)', 'n, err := g(); return n, err', 'return g()'],
  ['a helper that is lent a buffer', '(s string) string', 'var b bytes.Buffer; b.WriteString(s); b.WriteByte(0); return b.String()', 'var b bytes.Buffer; put(&b, s); return b.String()', 'func put(b *bytes.Buffer, s string) { b.WriteString(s); b.WriteByte(0) }'],
  ['a helper that makes an object', '() int', 'x := g(); x.Start(); return x.Count()', 'x := started(); return x.Count()', 'func started() *T { x := g(); x.Start(); return x }'],
  ['a helper with a loop', '(xs []int) int', 'for i, x := range xs { if x == 0 { return i } }; return -1', 'return find(xs, 0)', 'func find(all []int, n int) int { for i := range all { if all[i] == n { return i } }; return -1 }'],
  ['a helper that returns an error', '(s string) error', 'if s == "" { return errors.New("empty") }; return g(s)', 'if err := check(s); err != nil { return err }; return g(s)', 'func check(s string) error { if len(s) == 0 { return errors.New("empty") }; return nil }'],
  ['a field with a variable', '(p *T) int', 'if p.a.n > 0 { return p.a.n }; return p.a.m', 'a := p.a; if a.n > 0 { return a.n }; return a.m'],
  ['a default before an if', '(ok bool) string', 'var s string; if ok { s = "a" } else { s = "b" }; return s + "!"', 's := "b"; if ok { s = "a" }; return s + "!"'],
  ['a found flag', '(xs []int) bool', 'found := false; for _, x := range xs { if x == 0 { found = true; break } }; return found', 'for _, x := range xs { if x == 0 { return true } }; return false'],
  ['a loop with its condition in front', '(n int) int', 'for { if n < 10 { break }; n /= 10 }; return n', 'for n >= 10 { n /= 10 }; return n'],
  ['an append of a literal', '(xs []int) []int', 'if len(xs) == 0 { return nil }; out := make([]int, 0); for _, x := range xs { out = append(out, x) }; return out', 'if len(xs) == 0 { return nil }; out := []int{}; for _, x := range xs { out = append(out, x) }; return out'],
  ['room made beforehand', '(xs []int) []int', 'out := []int{}; for _, x := range xs { out = append(out, x) }; return out', 'out := make([]int, 0, len(xs)); for _, x := range xs { out = append(out, x) }; return out'],
  ['a conversion with a variable', '(s string) []byte', 'b := []byte(s); return g(b...)', 'return g([]byte(s)...)'],
])('the same paths: %s', async (_, ...change) => {
  expect(await kindOf(...change)).toBe('same');
});

// biome-ignore format: a case a line
test.each([
  ['a moved boundary', '(n int) int', 'if n > 0 { return 1 } else { return 0 }', 'if n < 0 { return 0 }; return 1'],
  ['a negation that forgets NaN', '(x float64) int', 'if x > 0 { return 1 }; return 0', 'if x <= 0 { return 0 }; return 1'],
  ['a check after its use', '(p *T) bool', 'return p != nil && p.n > 0', 'return p.n > 0 && p != nil'],
  ['an index before its check', '(xs []int) int', 'if len(xs) == 0 { return 0 }; return xs[0]', 'x := xs[0]; if len(xs) == 0 { return 0 }; return x'],
  ['empty for nil', '(xs []int) bool', 'return xs == nil', 'return len(xs) == 0'],
  ['an empty slice for nil', '() []int', 'var xs []int; return g(xs)', 'xs := []int{}; return g(xs)'],
  ['a shadowed error', '() (err error)', 'if g() { err = h() }; return err', 'if g() { err := h(); _ = err }; return err'],
  ['calls in another order', '()', 'g(); h()', 'h(); g()'],
  ['a break that leaves only the switch', '(xs []int)', 'for _, x := range xs { if x == 0 { break }; g(x) }', 'for _, x := range xs { switch x { case 0: break }; g(x) }'],
  ['a store in a copy', '(xs []T)', 'xs[0].n = 1', 'x := xs[0]; x.n = 1'],
  ['a store in a copied item', '(xs []T)', 'for i := 0; i < len(xs); i++ { xs[i].n = 1 }', 'for _, x := range xs { x.n = 1 }'],
  ['a call on a copied item', '(xs []T)', 'for i := range xs { xs[i].Reset() }', 'for _, x := range xs { x.Reset() }'],
  ['a range over the letters of a text', '(s string)', 'for i := 0; i < len(s); i++ { g(s[i]) }', 'for i := range s { g(s[i]) }'],
  ['a range that starts too soon', '(xs []int) int', SUM.replace('i := 0', 'i := 1'), 't := 0; for _, x := range xs { t += x }; return t'],
  ['a range that cannot skip', '(xs []int)', 'for i := 0; i < len(xs); i++ { if g(i) { i++ } }', 'for i := range xs { if g(i) { i++ } }'],
  ['a range that cannot grow', '(xs []int)', 'for i := 0; i < len(xs); i++ { xs = g(xs) }', 'for range xs { xs = g(xs) }'],
  ['an item read too soon', '(xs []int)', 'for i := 0; i < len(xs); i++ { g(xs); h(xs[i]) }', 'for _, x := range xs { g(xs); h(x) }'],
  ['the length of a map taken once', '(m map[int]int) int', 'g(m); return len(m)', 'n := len(m); g(m); return n'],
  ['TrimLeft', '(s string) string', TRIM, 'return strings.TrimLeft(s, "v")'],
  ['TrimPrefix of less', '(s string) string', TRIM.replace('1:', '2:'), 'return strings.TrimPrefix(s, "v")'],
  ['a format in another order', '(a, b string) string', 'return a + ":" + b', 'return fmt.Sprintf("%s:%s", b, a)'],
  ['a text as a format', '(s string) error', 'return errors.New(s)', 'return fmt.Errorf(s)'],
  ['a wrapped error', '(e error) error', 'return errors.New(fmt.Sprintf("a: %v", e))', 'return fmt.Errorf("a: %w", e)'],
  ['a shared error', '() error', 'return errors.New("a")', 'return errA', 'var errA = errors.New("a")'],
  ['min for max', '(a, b int) int', LARGER, 'return min(a, b)'],
  ['max of fractions', '(a, b float64) float64', LARGER, 'return max(a, b)'],
  ['a narrower number', '(n int) int', 'var t int8 = 100; t += 100; return int(t)', 't := 100; t += 100; return int(t)'],
  ['a division before a product', '(a, b int) int', 'return a * 100 / b', 'return a / b * 100'],
  ['a deferred call in a helper', '(c *C)', 'c.Lock(); defer c.Unlock(); g()', 'lock(c); g()', 'func lock(c *C) { c.Lock(); defer c.Unlock() }'],
  ['the inner loop for the outer', '(xs [][]int)', 'outer: for _, r := range xs { for _, x := range r { if x > 0 { continue outer }; g(x) }; h() }', 'for _, r := range xs { for _, x := range r { if x > 0 { break }; g(x) }; h() }'],
  ['two types in one case', '(v any) bool', 'switch x := v.(type) { case int: return x == 0; case uint: return x == 0 }; return false', 'switch x := v.(type) { case int, uint: return x == 0 }; return false'],
  ['a lookup that forgets whether it found', '(m map[int]int) bool', '_, ok := m[1]; return ok', 'return m[1] != 0'],
  ['an assertion that can panic', '(v any) int', 'n, _ := v.(int); return n', 'return v.(int)'],
  ['a nil pointer as an error', '() error', 'p := g(); if p != nil { return p }; return nil', 'return g()'],
  ['a result beside an error', '() (int, error)', 'n, err := g(); if err != nil { return 0, err }; return n, nil', 'return g()'],
  ['a buffer passed as a copy', '(s string) string', 'var b bytes.Buffer; b.WriteString(s); return b.String()', 'var b bytes.Buffer; put(b, s); return b.String()', 'func put(b bytes.Buffer, s string) { b.WriteString(s) }'],
  ['a store in a copied field', '(p *T)', 'p.a.b.n++', 'a := p.a; a.b.n++'],
  ['a receiver that is a copy', '(p *T)', 'p.n++', 'p.bump()', 'func (t T) bump() { t.n++ }'],
  ['a first letter of nothing', '(s string) bool', 'return strings.HasPrefix(s, "-")', "return s[0] == '-'"],
  ['Cut at the last mark', '(s string) string', 'i := strings.LastIndex(s, "="); if i < 0 { return s }; return s[:i]', 'k, _, _ := strings.Cut(s, "="); return k'],
  ['a length for room', '(xs []int) []int', 'out := []int{}; return append(out, xs...)', 'out := make([]int, len(xs)); return append(out, xs...)'],
  ['room for nil', '(xs []int) []int', 'var out []int; return append(out, xs...)', 'out := make([]int, 0, len(xs)); return append(out, xs...)'],
  ['room that may be negative', '(n int) []int', 'return []int{}', 'return make([]int, 0, n)'],
  ['a byte for a letter', '(s string) string', 't := ""; for _, r := range s { t += string(r) }; return t', 'var b strings.Builder; for _, r := range s { b.WriteByte(byte(r)) }; return b.String()'],
  ['a flag that is never cleared', '(xs []int)', 'for _, x := range xs { seen := false; if x > 0 { seen = true }; g(seen) }', 'seen := false; for _, x := range xs { if x > 0 { seen = true }; g(seen) }'],
  ['the last find for the first', '(xs []int) int', 'for i, x := range xs { if x == 0 { return i } }; return -1', 'at := -1; for i, x := range xs { if x == 0 { at = i } }; return at'],
  ['a deferred call that comes too late', '(c *C) error', 'defer c.Close(); if c.n == 0 { return nil }; return g()', 'if c.n == 0 { return nil }; defer c.Close(); return g()'],
  ['a closure that shares its item', '(xs []int)', 'for _, x := range xs { x := x; go func() { g(x) }() }', 'for _, x := range xs { go func() { g(x) }() }'],
  ['a pointer to a shared item', '(xs []int)', 'for _, x := range xs { x := x; g(&x) }', 'for _, x := range xs { g(&x) }'],
  ['a flag that a round goes on with', '(xs []int) bool', 'ok := false; for _, x := range xs { if x > 0 { ok = true; if x > 9 { continue }; break } }; return ok', 'for _, x := range xs { if x > 0 && x <= 9 { return true } }; return false'],
  ['a slice passed as one', '(xs []any)', 'g(xs...)', 'g(xs)'],
])('no probe can pin %s', async (_, ...change) => {
  expect(await kindOf(...change)).toBe('slip');
});
