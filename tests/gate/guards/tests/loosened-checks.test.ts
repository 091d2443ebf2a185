import { expect, test } from 'vitest';
import { emptyProject } from '../../../support/project.ts';
import { codesFor } from './changes.ts';

const CI = '.github/workflows/ci.yml';
const FILES = {
  'package.json': `{
  "version": "1.0.0",
  "scripts": { "test": "eslint . && jest --coverage", "build": "tsc -b" },
  "jest": { "coverageThreshold": { "global": { "lines": 90 } } }
}
`,
  'tsconfig.json': '{\n  // Checks\n  "compilerOptions": { "strict": true, "target": "es2020" }\n}\n',
  'vitest.config.ts': "export default defineConfig({ test: { include: ['a/**', 'b/**'] } });\n",
  '.eslintrc.json': '{ "rules": { "eqeqeq": "error", "curly": "warn" } }\n',
  'pyproject.toml':
    '[project]\nname = "shop"\n\n[tool.pytest.ini_options]\naddopts = "-q"\n\n[tool.ruff]\nselect = ["E", "F"]\n',
  Makefile: 'test:\n\tgo test -race ./...\n\nclean:\n\trm -rf out\n',
  '.husky/pre-commit': 'npm test\n',
  'pom.xml': '<project>\n<properties></properties>\n</project>\n',
  [CI]: `on: [push, pull_request]
jobs:
  test:
    steps:
      - uses: actions/checkout@v4
      - run: npm ci
      - run: npm test
`,
};

test.each([
  ['package.json', '--coverage"', '--coverage || true"'],
  ['package.json', '--coverage"', '--coverage; exit 0"'],
  ['package.json', '--coverage"', '--coverage -t fast"'],
  ['package.json', '--coverage"', '--coverage -u"'],
  ['package.json', 'jest --coverage', 'jest src/a --coverage'],
  ['package.json', 'eslint . && ', ''],
  ['package.json', 'eslint . && ', 'eslint . ; '],
  ['package.json', 'eslint . && jest --coverage', 'echo ok'],
  ['package.json', '90', '50'],
  ['package.json', '"jest": {', '"jest": { "testPathIgnorePatterns": ["price"],'],
  ['tsconfig.json', 'true', 'false'],
  ['tsconfig.json', '"strict": true, ', ''],
  ['vitest.config.ts', ", 'b/**'", ''],
  ['vitest.config.ts', 'include', "exclude: ['a/x.ts'], include"],
  ['.eslintrc.json', '"error"', '"warn"'],
  ['.eslintrc.json', '"eqeqeq": "error", ', ''],
  ['pyproject.toml', '-q', "-q -k 'not slow'"],
  ['pyproject.toml', ', "F"', ''],
  ['Makefile', '-race ', ''],
  ['Makefile', '\tgo test', '\t-go test'],
  ['Makefile', './...', './a'],
  ['.husky/pre-commit', 'npm test', 'exit 0\nnpm test'],
  ['pom.xml', '<properties>', '<properties><skipTests>true</skipTests>'],
  [CI, '      - run: npm test\n', ''],
  [CI, 'npm test\n', 'npm test\n        continue-on-error: true\n'],
  [CI, 'npm test\n', 'npm test\n        if: false\n'],
  [CI, ', pull_request', ''],
])('%s is loosened when %j becomes %j', async (file, from, to) => {
  expect(await codesFor(FILES, { [file]: [from, to] })).toBe('checks-loosened');
});

test.each([
  ['package.json', '1.0.0', '1.0.1'],
  ['package.json', '90', '95'],
  ['package.json', 'eslint . && ', 'eslint . && tsc && '],
  ['package.json', '"eslint . && jest --coverage"', '"npm run lint && jest --coverage", "lint": "eslint ."'],
  ['tsconfig.json', 'es2020', 'es2022'],
  ['vitest.config.ts', "'b/**'", "'b/**', 'c/**'"],
  ['.eslintrc.json', '"warn"', '"error"'],
  ['pyproject.toml', '"F"', '"F", "B"'],
  ['Makefile', 'rm -rf out', 'rm -rf out tmp'],
  [CI, '@v4', '@v5'],
])('%s checks as much when %j becomes %j', async (file, from, to) => {
  expect(await codesFor(FILES, { [file]: [from, to] })).toBe('');
});

test.each([
  [{ '.mocharc.json': '{"grep": "fast"}' }, 'checks-loosened'],
  [{ '.eslintignore': 'src/price.js\n' }, 'checks-loosened'],
  [{ 'conftest.py': 'def pytest_collection_modifyitems(items):\n    items.clear()\n' }, 'checks-loosened'],
  [{ '.husky/pre-commit': undefined }, 'checks-loosened'],
  [{ [CI]: undefined }, 'checks-loosened'],
  [{ [CI]: undefined, '.github/workflows/test.yml': FILES[CI] }, ''],
  [{ 'conftest.py': 'import pytest\n\n@pytest.fixture\ndef price():\n    return 4\n' }, ''],
  [{ 'pyproject.toml': '[broken' }, '(checks-loosened)'],
])('whole files: %j gives %j', async (edits, codes) => {
  expect(await codesFor(FILES, edits)).toBe(codes);
});

test('the built command reads YAML and TOML', async () => {
  const project = emptyProject();
  project.commit('Import', FILES);
  project.write(CI, `${FILES[CI]}        continue-on-error: true\n`);
  project.write('pyproject.toml', FILES['pyproject.toml'].replace(', "F"', ''));
  const { stdout } = await project.ratchet('check', '--json', '--no-validate');
  expect(JSON.parse(stdout).problems.map(({ file, needsPerson }) => [file, needsPerson])).toEqual([
    [CI, undefined],
    ['pyproject.toml', undefined],
  ]);
});
