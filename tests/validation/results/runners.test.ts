import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa, execaSync } from 'execa';
import { expect, test } from 'vitest';
import { detectValidation } from '../../../mcp-server/src/validation/detect/detect.ts';
import { digest } from '../../../mcp-server/src/validation/digest.ts';
import { readResults } from '../../../mcp-server/src/validation/results/read.ts';
import { type Files, folder } from '../detect/project.ts';

const VITEST = fileURLToPath(new URL('../../../node_modules/vitest/vitest.mjs', import.meta.url));
const NODE_TESTS =
  "const test = require('node:test');\ntest('adds', () => {});\ntest('subtracts', () => { throw new Error('one too many'); });";

const RUNNERS: { name: string; needs?: string; files: Files; failures: string[]; skipped?: number }[] = [
  ...['tap', 'spec'].map((reporter) => ({
    name: `node:test (${reporter})`,
    files: {
      'package.json': { scripts: { test: `node --test --test-reporter=${reporter}` } },
      'a.test.js': `${NODE_TESTS}\ntest('divides', { todo: 'not yet' }, () => { throw new Error('later'); });`,
      'b.test.js': "require('./missing');",
    },
    failures: ['b.test.js', 'subtracts'],
    skipped: 1,
  })),
  {
    name: 'vitest',
    files: {
      'package.json': {
        scripts: {
          test: `node "${VITEST}" --globals --reporter=default --reporter=junit --outputFile=junit.xml --watch`,
        },
      },
      'a.test.js': NODE_TESTS.replace(/.*\n/, ''),
      'b.test.js': "import './missing.js';",
    },
    failures: ['a.test.js > subtracts', 'b.test.js'],
  },
  {
    name: 'pytest',
    needs: 'pytest --version',
    files: {
      'pytest.ini': '[pytest]\naddopts = -q --junitxml=report.xml',
      'test_a.py': 'def test_adds(): pass\ndef test_subtracts(): assert False, "one too many"',
      'test_b.py': 'import missing',
    },
    failures: ['test_a.py::test_subtracts', 'test_b.py'],
  },
  {
    name: 'Go',
    needs: 'go version',
    files: {
      'go.work': 'go 1.18\nuse ./m',
      'm/go.mod': 'module tiny\ngo 1.18',
      'm/a_test.go':
        'package a\nimport "testing"\nfunc TestAdds(t *testing.T) {}\nfunc TestSubtracts(t *testing.T) { t.Error("one too many") }',
      'm/b/b_test.go': 'package b\nvar x = missing',
    },
    failures: ['tiny > TestSubtracts', 'tiny/b'],
  },
  {
    name: 'Cargo',
    needs: 'cargo --version',
    files: {
      'Cargo.toml': '[workspace]\nmembers = ["*"]',
      'tiny/Cargo.toml': '[package]\nname = "tiny"\nversion = "0.1.0"\n[lib]\ndoctest = false',
      'tiny/src/lib.rs': '#[test] fn subtracts() { panic!("one too many") }',
      'tiny/tests/more.rs': '#[test] fn adds() {}',
    },
    failures: ['tiny > subtracts'],
  },
];

test.for(RUNNERS)(
  '$name is detected, run, read and digested',
  async ({ needs, files, failures, skipped = 0 }, { skip }) => {
    if (needs && execaSync(needs, { shell: true, reject: false }).failed) skip(`\`${needs}\` fails here`);
    const cwd = folder(files);
    const log = join(folder(), 'log');
    const command = detectValidation(cwd, Object.keys(files))?.command;
    const startedAt = Date.now();
    const env = { CI: 'true', NO_COLOR: '1', GOFLAGS: '-count=1' };
    await execa(`exec 2>&1; ${command}`, {
      shell: true,
      cwd,
      env,
      stdin: 'ignore',
      stdout: { file: log },
      reject: false,
    });

    const { results } = await readResults(log, { cwd, startedAt, written: [] });
    expect({ ...results, failures: results?.failures.toSorted() }, readFileSync(log, 'utf8')).toEqual({
      passed: 1,
      failed: failures.length,
      skipped,
      failures,
    });
    expect(await digest(log, results)).toContain('one too many');
  },
);
