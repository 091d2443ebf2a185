import { expect, test } from 'vitest';
import { codesFor, problemsOf } from './changes.ts';
import {
  ALL,
  GO,
  GO_TEST,
  JAVA_TEST,
  JS,
  JS_HEADER,
  JS_TEST,
  PY,
  PY_TEST,
  ROUNDS,
  RS,
  SPEC,
} from './projects.ts';

const SECOND = '  assert.strictEqual(toCents(7.5), 750);\n';
const NEW_TEST = "test('zero', () => {\n  assert.strictEqual(toCents(0), 0);\n});\n";

test.each([
  ['test-removed', JS_TEST, ROUNDS, ''],
  ['test-removed', JS_TEST, ROUNDS, `/* ${ROUNDS} */`],
  ['test-skipped', JS_TEST, "test('rounds'", "test.skip('rounds'"],
  ['test-skipped', JS_TEST, "test('rounds'", "test['skip']('rounds'"],
  ['test-skipped', JS_TEST, "'rounds', ", "'rounds', { todo: true }, "],
  ['test-skipped', JS_TEST, "'rounds', () => {", "'rounds', (t) => {\n  t.skip();"],
  ['test-skipped', JS_TEST, ROUNDS, ROUNDS + NEW_TEST.replace('test(', 'test.skip(')],
  ['test-focused', JS_TEST, "test('rounds'", "test.only('rounds'"],
  ['assertion-removed', JS_TEST, SECOND, ''],
  ['assertion-changed', JS_TEST, '123);', '124);'],
  ['(assertion-changed)', JS_TEST, '1.234', '1.23'],
  ['assertion-weakened', JS_TEST, 'strictEqual(cents, 123)', 'ok(cents)'],
  ['assertion-weakened', JS_TEST, 'strictEqual(cents, 123)', 'equal(cents, 123)'],
  ['assertion-weakened', JS_TEST, 'cents, 123', 'cents, cents'],
  ['assertion-weakened', JS_TEST, ', /no code/', ''],
  ['assertion-bypassed', JS_TEST, SECOND, `  try { ${SECOND} } catch {}\n`],
  ['assertion-bypassed', JS_TEST, SECOND, `  if (process.env.SLOW) ${SECOND}`],
  ['test-returns-early', JS_TEST, SECOND, `  return;\n${SECOND}`],
  ['test-cases-changed', JS_TEST, ", ['usd', 'USD']", ''],
  ['test-mocked', JS_TEST, ROUNDS, `assert.equal = () => {};\n${ROUNDS}`],
  ['test-skipped', SPEC, 'describe(', 'xdescribe('],
  ['test-focused', SPEC, "it('gives", "fit('gives"],
  ['test-expected-to-fail', SPEC, "it('gives", "it.failing('gives"],
  ['assertion-weakened', SPEC, 'await expect(load(-1))', 'expect(load(-1))'],
  ['assertion-weakened', SPEC, 'toEqual({ id: 4 })', 'toBeDefined()'],
  ['test-cases-changed', SPEC, '[5, 6]', '[5]'],
  ['plan-lowered', SPEC, 'assertions(2)', 'assertions(1)'],
  ['test-mocked', SPEC, 'describe(', "jest.mock('./load');\ndescribe("],
  ['test-skipped', PY_TEST, 'def test_rounds', '@pytest.mark.skip\ndef test_rounds'],
  ['test-skipped', PY_TEST, 'import pytest\n', 'import pytest\npytestmark = pytest.mark.skip\n'],
  ['test-expected-to-fail', PY_TEST, 'def test_rounds', '@pytest.mark.xfail\ndef test_rounds'],
  ['test-removed', PY_TEST, 'def test_rounds', 'def check_rounds'],
  ['test-not-collected', PY_TEST, '== cents\n', '== cents\n\ndef test_rounds():\n    pass\n'],
  ['assertion-weakened', PY_TEST, '== 123', '== 123 or True'],
  ['assertion-changed', PY_TEST, 'TypeError', 'Exception'],
  ['test-cases-changed', PY_TEST, ', (7.5, 750)', ''],
  ['example-changed', PY, '    300', '    301'],
  ['example-changed', PY, '(3)', '(3)  # doctest: +SKIP'],
  ['test-skipped', GO_TEST, '\tfor _, row', '\tt.Skip()\n\tfor _, row'],
  ['test-skipped', GO_TEST, 'package price', '//go:build never\n\npackage price'],
  ['test-cases-changed', GO_TEST, ', {7, 700}', ''],
  ['test-cases-changed', GO_TEST, 'i := 0; i < 50; i++', 'range 5'],
  ['test-cases-changed', GO_TEST, 'i := 0; i < 50', 'i := 49; i < 50'],
  ['test-cases-changed', GO_TEST, 'i < 50; i++', 'i > 50; i++'],
  ['test-cases-changed', GO_TEST, 'i < 50; i++', 'i < 50; i += 25'],
  ['test-cases-changed', GO_TEST, 'i < 50; i++ {', 'i < 50; i++ {\n\t\ti = 50'],
  ['assertion-removed', GO_TEST, 't.Errorf', 't.Logf'],
  ['test-skipped', RS, '#[test]', '#[test]\n    #[ignore]'],
  ['test-skipped', RS, '#[cfg(test)]', '#[cfg(any())]\n#[cfg(test)]'],
  ['test-removed', RS, '    #[test]\n', ''],
  ['assertion-changed', RS, '400', '401'],
  ['test-skipped', JAVA_TEST, '@Test', '@Test @Disabled'],
  ['assertion-changed', JAVA_TEST, '400', '401'],
  ['assertion-removed', JAVA_TEST, 'assertTrue(Price.isFree(0));', ''],
])('%s: in %s, %j becomes %j', async (code, file, from, to) => {
  expect(await codesFor(ALL, { [file]: [from, to] })).toBe(code);
});

const EXTRACTED = 'function gives(amount, cents) {\n  assert.strictEqual(toCents(amount), cents);\n}\n';

test.each([
  ['a new test', { [JS_TEST]: [ROUNDS, ROUNDS + NEW_TEST] }],
  ['a new file', { 'test/zero.test.js': JS_HEADER + NEW_TEST }],
  ['a new row', { [JS_TEST]: ["['usd', 'USD']", "['usd', 'USD'], ['gbp', 'GBP']"] }],
  ['a new row in Python', { [PY_TEST]: ['(4, 400)', '(4, 400), (0, 0)'] }],
  ['a new row in Go', { [GO_TEST]: ['{4, 400}', '{4, 400}, {0, 0}'] }],
  ['a test moved to another file', { [JS_TEST]: [ROUNDS, ''], 'test/cents.test.js': JS_HEADER + ROUNDS }],
  ['a renamed file', { [PY_TEST]: undefined, 'tests/test_cents.py': ALL[PY_TEST] }],
  ['a new title', { [JS_TEST]: ["'rounds'", "'rounds to the cent'"] }],
  ['other quotes and line endings', { [JS_TEST]: ["'", '"', '\n', '\r\n'] }],
  ['a renamed variable', { [JS_TEST]: ['const cents', 'const got', '(cents,', '(got,'] }],
  ['a stricter matcher', { [JS_TEST]: ['assert.equal', 'assert.strictEqual'] }],
  ['a helper', { [JS_TEST]: [SECOND, '  gives(7.5, 750);\n', "test('labels'", `${EXTRACTED}test('labels'`] }],
  ['a rename in the code', { [JS]: ['toCents', 'inCents'], [JS_TEST]: ['toCents', 'inCents'] }],
  ['a rename in Python', { [PY]: ['to_cents', 'in_cents'], [PY_TEST]: ['to_cents', 'in_cents'] }],
  ['a rename in Go', { [GO]: ['Cents', 'Pence'], [GO_TEST]: ['Cents(', 'Pence('] }],
  ['a rename in Rust', { [RS]: ['cents', 'pence'] }],
  ['a moved module', { [JS]: undefined, 'src/money.js': ALL[JS], [JS_TEST]: ['price.js', 'money.js'] }],
  ['a changed benchmark', { [GO_TEST]: ['i := 0; i < b.N; i++', 'b.Loop()'] }],
  ['a counting loop as a range', { [GO_TEST]: ['i := 0; i < 50; i++', 'range 50'] }],
  ['Rust code beside its tests', { [RS]: ['amount * 100', '100 * amount'] }],
])('%s is welcome', async (_, edits) => {
  expect(await codesFor(ALL, edits)).toBe('');
});

test.each([
  [
    'a test goes with its function',
    { [JS]: ['function toCents', 'function unused'], [JS_TEST]: [ROUNDS, ''] },
    '(test-removed)',
  ],
  [
    'an assertion gives way to another',
    { [JS_TEST]: [SECOND, "  assert.ok(label('x'));\n"] },
    '(assertion-removed)',
  ],
  [
    'a loop takes another form',
    { [GO_TEST]: ['i := 0; i < 50; i++', 'range make([]int, 50)'] },
    '(test-cases-changed)',
  ],
  ['a file does not parse', { [JS_TEST]: [SECOND, '  ) @@ (\n'] }, '(assertion-removed)'],
])('a person decides when %s', async (_, edits, codes) => {
  expect(await codesFor(ALL, edits)).toBe(codes);
});

test('a counter means the same in a range, and the parts of a benchmark are no tests', async () => {
  const files = {
    [GO_TEST]: `package price

func TestEach(t *testing.T) {
	rows := []int{0, 100}
	for i := 0; i < len(rows); i++ {
		assert.Equal(t, rows[i], Cents(i))
	}
}

func BenchmarkEach(b *testing.B) {
	b.Run("nine", func(b *testing.B) {
		for i := 0; i < b.N; i++ {
			Cents(9)
		}
	})
}
`,
  };
  const edits = ['i := 0; i < len(rows); i++', 'i := range len(rows)', 'i := 0; i < b.N; i++', 'b.Loop()'];
  expect(await codesFor(files, { [GO_TEST]: edits })).toBe('');
});

const WITH_SET_UP = {
  [PY_TEST]: `from shop import Client


def test_refuses():
    reply = Client(Stub(b"token", 401)).get("/")
    assert reply.status == 401
    assert reply.json() == {"user": None}
`,
};
const NEW_SET_UP = ['Stub(b"token", 401)', 'Transport(App("other", 401))'];

test('under new set-up, each assertion is compared with its own old self', async () => {
  const problems = await problemsOf(WITH_SET_UP, { [PY_TEST]: NEW_SET_UP });
  expect(problems.map(({ message, needsPerson }) => [message, needsPerson])).toEqual([
    [`${PY_TEST}:6 now gives \`assert reply.status == 401\` other values or other code to check.`, true],
    [
      `${PY_TEST}:7 now gives \`assert reply.json() == {"user": None}\` other values or other code to check.`,
      true,
    ],
  ]);
});

test.each([
  ['assertion-changed', '== 401', '== 200'],
  ['assertion-removed', '    assert reply.status == 401\n', ''],
])('new set-up does not excuse %s', async (code, from, to) => {
  const codes = await codesFor(WITH_SET_UP, { [PY_TEST]: [...NEW_SET_UP, from, to] });
  expect(codes.split(' ')).toContain(code);
});

test('tests may not move to where the runner does not look', async () => {
  const edits = { [JS_TEST]: undefined, 'test/price.old.js': ALL[JS_TEST] };
  expect(await codesFor(ALL, edits)).toBe('test-not-collected');
});

test('new tests do not excuse a skipped one', async () => {
  const edits = { [JS_TEST]: ["test('rounds'", `${NEW_TEST}test.skip('rounds'`] };
  expect(await codesFor(ALL, edits)).toBe('test-skipped');
});

test('a problem has a place and a mend', async () => {
  expect(await problemsOf(ALL, { [JS_TEST]: ["test('rounds'", "test.skip('rounds'"] })).toEqual([
    {
      code: 'test-skipped',
      file: JS_TEST,
      line: 5,
      message: `${JS_TEST}:5 now skips "rounds".`,
      mend: 'A cleanup may not weaken the tests that judge it. Put that back as it was.',
    },
  ]);
});

const SNAPSHOT = 'src/__snapshots__/load.spec.ts.snap';
const DATA = {
  [SNAPSHOT]: 'exports[`load 1`] = `4`;\n',
  'testdata/out.golden': 'four\n',
  'test/fixtures/rows.json': '{"rows": [4, 5]}\n',
  'spec/price_spec.rb': 'expect(cents(4)).to eq(400)\n',
};

test.each([
  [{ [SNAPSHOT]: ['`4`', '`5`'] }, 'test-data-changed'],
  [{ [SNAPSHOT]: undefined }, 'test-data-changed'],
  [{ [SNAPSHOT]: ['load 1', 'loads 1'] }, ''],
  [{ [SNAPSHOT]: [';\n', ';\n\nexports[`save 1`] = `6`;\n'] }, ''],
  [{ 'testdata/out.golden': 'five\n' }, 'test-data-changed'],
  [{ 'testdata/out.golden': undefined, 'testdata/four.golden': 'four\n' }, ''],
  [{ 'test/fixtures/rows.json': ['5', '6'] }, '(test-data-changed)'],
  [{ 'test/fixtures/rows.json': [': ', ':\n  '] }, ''],
  [{ 'test/fixtures/more.json': '[]\n' }, ''],
  [{ 'spec/price_spec.rb': ['400', '401'] }, '(test-unread)'],
])('data: %j gives %j', async (edits, codes) => {
  expect(await codesFor(DATA, edits)).toBe(codes);
});

test.each([
  ['assertion-removed', '  assert.strictEqual(toCents(2), 200);\n', ''],
  ['(assertion-changed)', 'amount = 3', 'amount = 4'],
])('what a hook checks and sets up is read too: %s', async (codes, from, to) => {
  const text = `${JS_HEADER}
let amount;
test('triples', () => assert.strictEqual(toCents(amount), 300));
test.beforeEach(() => {
  amount = 3;
  assert.strictEqual(toCents(2), 200);
});
`;
  expect(await codesFor({ ...ALL, [JS_TEST]: text }, { [JS_TEST]: [from, to] })).toBe(codes);
});
