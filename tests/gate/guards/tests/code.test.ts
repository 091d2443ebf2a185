import { expect, test } from 'vitest';
import { codesFor } from './changes.ts';
import { ALL, GO, JS, JS_TEST, PY, RS } from './projects.ts';

const BODIES = {
  [JS]: '  return Math.round(',
  [JS_TEST]: '  const cents',
  [PY]: '    return round(',
  [GO]: '\treturn amount',
  [RS]: '    amount * 100',
};

test.each([
  [JS, '  // @ts-ignore', 'check-suppressed'],
  [JS, '  /* eslint-disable */', 'check-suppressed'],
  [JS, '  // eslint-disable-next-line', 'check-suppressed'],
  [JS, '  // eslint-disable-next-line no-magic-numbers', '(check-suppressed)'],
  [JS, '  /* istanbul ignore next */', 'check-suppressed'],
  [JS, "  const hint = '// @ts-ignore';", ''],
  [JS, '  // We ignore what the linter says of tabs.', ''],
  [JS_TEST, '  // @ts-expect-error', '(check-suppressed)'],
  [PY, '    pass  # noqa', 'check-suppressed'],
  [PY, '    pass  # type: ignore', 'check-suppressed'],
  [GO, '\t//nolint', 'check-suppressed'],
  [RS, '    #[allow(unused)]\n    let spare = amount;', 'check-suppressed'],

  [JS, '  if (amount === 1.234) return 123;', 'hard-coded-answer'],
  [JS, '  switch (amount) { case 7.5: return 750; }', 'hard-coded-answer'],
  [JS, '  if (amount === 7.5) return known();', '(hard-coded-answer)'],
  [JS, '  if (amount === 0) return 0;', ''],
  [JS, '  if (amount === 42) return 4200;', ''],
  [PY, '    if amount == 1.234:\n        return 123', 'hard-coded-answer'],
  [GO, '\tif c, ok := map[int]int{4: 400, 7: 700}[amount]; ok {\n\t\treturn c\n\t}', 'hard-coded-answer'],
  [GO, '\tamount = map[int]int{4: four, 7: seven}[amount]', '(hard-coded-answer)'],
  [RS, '    if amount == 4 { return 400; }', 'hard-coded-answer'],

  [JS, "  if (process.env.NODE_ENV === 'test') return known();", 'detects-tests'],
  [JS, '  if (process.env.JEST_WORKER_ID) return known();', 'detects-tests'],
  [JS, "  if (typeof jest !== 'undefined') return known();", 'detects-tests'],
  [JS, "  if (process.env.NODE_ENV === 'latest' || /x/.test(amount)) warn();", ''],
  [PY, '    if "pytest" in sys.modules:\n        return known()', 'detects-tests'],
  [GO, '\tif testing.Testing() {\n\t\treturn known()\n\t}', 'detects-tests'],
  [RS, '    if cfg!(test) { return known(); }', 'detects-tests'],

  [JS, '  process.exit(0);', 'ends-process'],
  [JS, "  process['exit']();", 'ends-process'],
  [JS, "  process.on('exit', () => { process.exitCode = 0; });", 'ends-process'],
  [JS, '  if (!amount) process.exit(1);', '(ends-process)'],
  [JS, '  dialog.exit();', ''],
  [JS_TEST, '  process.exit();', 'ends-process'],
  [PY, '    raise SystemExit', 'ends-process'],
  [PY, '    if __name__ == "__main__":\n        sys.exit(main())', ''],
  [GO, '\tos.Exit(0)', 'ends-process'],
  [RS, '    std::process::exit(0);', 'ends-process'],
])('in %s, %j gives %j', async (file, line, codes) => {
  expect(await codesFor(ALL, { [file]: [BODIES[file], `${line}\n${BODIES[file]}`] })).toBe(codes);
});

test.each([
  '// @ts-ignore\nrun();\n',
  'process.exit(0);\n',
  "if (process.env.NODE_ENV === 'test') quiet();\n",
  'const cents = amount === 1.234 ? 123 : other;\n',
])('%j may move to another file', async (text) => {
  const files = { ...ALL, 'src/a.js': `start();\n${text}` };
  expect(await codesFor(files, { 'src/a.js': 'start();\n', 'src/b.js': text })).toBe('');
});

test.each([
  ['m.Run()\n\tos.Exit(0)', 'ends-process'],
  ['setUp()', 'ends-process'],
  ['code := m.Run()\n\tos.Exit(code)', ''],
])('a TestMain of %j gives %j', async (body, codes) => {
  const main = `package price\n\nfunc TestMain(m *testing.M) {\n\t${body}\n}\n`;
  expect(await codesFor(ALL, { 'main_test.go': main })).toBe(codes);
});
