import { expect, test } from 'vitest';
import { narrowCommand } from '../../../mcp-server/src/validation/narrow/narrow.ts';
import { testsReaching } from '../../../mcp-server/src/validation/narrow/reaching-tests.ts';
import { sideOf } from './proposals.ts';

const tests = {
  reaching: [
    "test/it's.js",
    'test/a.test.js',
    'e2e/a.test.js',
    'tests/test_a.py',
    'p/a_test.go',
    'one/src/lib.rs',
    'src/test/ATest.java',
  ],
  others: ['test/b.test.js', 'tests/test_b.py', 'q/b_test.go'],
};

function narrowed(command: string, scripts = {}, stopsEarly = false) {
  const files = {
    'package.json': JSON.stringify({ scripts }),
    'test/package.json': JSON.stringify({ scripts }),
    'one/Cargo.toml': '[package]\nname = "one"\n',
  };
  return narrowCommand(command, { text: (path) => files[path], tests, stopsEarly }).replace(
    /export PATH="[^"]*" && /g,
    '',
  );
}

test.each([
  ['npx tsc --noEmit && npx vitest run test/a --coverage', 'npx vitest run test/a.test.js'],
  ['jest e2e --ci', 'jest /e2e/a.test.js --ci --coverage=false'],
  ['nyc mocha -r x test', 'mocha -r x test --ignore=test/b.test.js'],
  ["tape 'test/**/*.js'", "tape 'test/it'\\''s.js' test/a.test.js"],
  ['c8 --100 node --test e2e', 'node --test e2e/a.test.js'],
  [
    '.venv/bin/python -m ruff check && .venv/bin/python -m pytest -q',
    '.venv/bin/python -m pytest -q --ignore=tests/test_b.py',
  ],
  ['python3 -m unittest discover -s tests', "python3 -m unittest discover -s tests -k '*test_a.*'"],
  ['go vet ./... && go test -v ./...', 'go test -vet=off -v ./p'],
  ['cargo clippy && cargo test --workspace', 'cargo test -p one'],
  ['./gradlew checkstyleMain && ./gradlew test --offline', './gradlew test --tests ATest --offline'],
  ['(cd a && mypy) && (cd e2e && vitest run)', '( cd e2e && vitest run a.test.js )'],
  ['make test', 'make test'],
  ['eslint . ; jest', 'eslint . ; jest'],
  ['jest $(cat list)', 'jest $(cat list)'],
  ['eslint .', 'eslint .'],
])('%s becomes %s', (command, expected) => {
  expect(narrowed(command)).toBe(expected);
});

test('Maven runs the classes that reach the change', () => {
  expect(narrowed('mvn spotless:check && mvn -B test')).toMatch(/^mvn -B test -Dtest=ATest -Dsurefire/);
});

test('scripts lose their checks and keep their builds', () => {
  const scripts = {
    pretest: 'npm run lint && npm run build',
    lint: 'x',
    build: 'tsc',
    test: 'npm run unit -- e2e',
    unit: 'vitest run',
    posttest: 'tsd',
  };
  expect(narrowed('npm test', scripts)).toBe('((tsc) && (vitest run e2e/a.test.js))');
  expect(narrowed('cd test && yarn test', { test: 'a | b' })).toBe("cd test && (sh -c 'a | b')");
});

test('a run stops at its first failure only where none is expected', () => {
  expect(narrowed('pytest', {}, true)).toMatch(/ -x$/);
  expect(narrowed('cargo test --no-fail-fast', {}, true)).toBe('cargo test');
  expect(narrowed('cargo test --no-fail-fast')).toBe('cargo test --no-fail-fast');
});

test('a test reaches what it imports, and perhaps anything if it imports nothing', async () => {
  const codebase = await sideOf({
    'a.js': 'exports.a = 1;',
    'b.js': 'require("./a.js");',
    'c.js': 'exports.c = 1;',
    'test/b.js': 'require("../b.js");',
    'test/c.js': 'require("../c.js");',
    'test/cli.js': 'require("node:child_process");',
  }).codebase();
  expect(testsReaching(codebase, ['a.js'])).toEqual({
    reaching: ['test/b.js', 'test/cli.js'],
    others: ['test/c.js'],
  });
});
