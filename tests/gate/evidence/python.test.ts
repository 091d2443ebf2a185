import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { comparePython, writeFiles } from './python-bench.ts';
import { HONEST, SLIPS, UNPROVEN } from './python-cases.ts';

const PYTHON = '/usr/bin/python3';
const hasPytest = spawnSync(PYTHON, ['-c', 'import pytest']).status === 0;
const root = mkdtempSync(join(tmpdir(), 'ratchet-python-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** `«old¦new»` marks a change. */
function side(text: string, which: '$1' | '$2') {
  return text.replace(/«([^¦]*)¦([^»]*)»/g, which);
}

function compare(files: Record<string, string>, command = `${PYTHON} -S tests.py`) {
  const outside = mkdtempSync(join(root, 'case '));
  const texts = Object.entries(files).map(([path, text]) => ({
    path,
    oldText: side(text, '$1'),
    newText: side(text, '$2'),
  }));
  writeFiles(
    join(outside, 'project'),
    texts.map(({ path, newText }) => [path, newText]),
  );
  const changed = texts.filter(({ oldText, newText }) => oldText !== newText);
  return comparePython(outside, command, changed);
}

function compareModule([code, uses]: string[]) {
  return compare({ 'lib.py': `${code}\n`, 'tests.py': `import lib\nfrom lib import *\n${uses}\n` });
}

describe.skipIf(!hasPytest)(
  `Python side by side${hasPytest ? '' : ` (skipped: ${PYTHON} has no pytest)`}`,
  () => {
    test.each(Object.entries(HONEST))('agrees on %s', async (_, example) => {
      const agreements = Object.entries(await compareModule(example));
      expect(agreements.length).toBeGreaterThan(0);
      expect(agreements.filter(([, { kind }]) => kind !== 'agreed')).toEqual([]);
    });

    test('a witness shows the argument that matters, after a very long one', async () => {
      const { witness } = await compareModule([
        'def f(text, age):\n    return len(text) > 1990 and age «>=¦>» 18',
        `f('${'x'.repeat(2000)}', 40)`,
      ]);
      expect(witness.call).toMatch(/….+, 18\)$/);
    });

    test.each(Object.entries(SLIPS))('finds %s', async (_, [code, uses, expected]) => {
      const answer = await compareModule([code, uses]);
      const { call, before, after } = answer.witness ?? {};
      expect(answer.witness ? `${call} ${before} | ${after}` : JSON.stringify(answer)).toMatch(expected);
      expect(answer.witness.file).toBe('lib.py');
    });

    test.each(Object.entries(UNPROVEN))('neither clears nor blames %s', async (_, [code, uses, expected]) => {
      expect(await compareModule([code, uses])).toMatchObject(expected);
    });

    test('follows pytest through a src layout to the public caller of a private module', async () => {
      const answer = await compare(
        {
          'pytest.ini': '[pytest]\npythonpath = src\nfilterwarnings = error\n',
          'src/shop/__init__.py':
            'from ._rates import rate as _rate\ndef price(n):\n    return n * _rate(n)\n',
          'src/shop/_rates.py':
            '"""Rates."""\nfrom __future__ import annotations\ndef rate(n):\n    return 2 if n «>=¦>» 250 else 3\n',
          'tests/test_shop.py':
            'import pytest, shop\n@pytest.mark.parametrize("n", [1, 999])\ndef test_price(n):\n    assert shop.price(n)\n',
        },
        `${PYTHON} -m pytest -q`,
      );
      expect(answer.witness).toEqual({
        file: 'src/shop/_rates.py',
        line: 3,
        call: 'price(250)',
        before: 'returned 500',
        after: 'returned 750',
      });
    });

    test('follows unittest, its mocks, and a file with a BOM and CRLF', async () => {
      const answer = await compare(
        {
          'lib.py':
            '\uFEFFdef tell(names, send):\r\n    for name in «names¦set(names)»:\r\n        send(name)\r\n',
          'test_lib.py': `import unittest, unittest.mock, lib
class Tell(unittest.TestCase):
    def test_tell(self):
        send = unittest.mock.Mock()
        lib.tell(["a"], send)
        send.assert_called_once_with("a")
`,
        },
        `${PYTHON} -m unittest`,
      );
      expect(answer.witness?.before).toMatch(/^called callback 1 with \('.*'\), then called callback 1/);
    });

    test('stops before a file is written, a process started or a connection made', async () => {
      let connections = 0;
      const server = createServer((socket) => {
        connections++;
        socket.destroy();
      });
      await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
      const marker = join(root, 'marker');
      const effects = {
        write: `open(${JSON.stringify(marker)}, "w").close()`,
        start: `subprocess.run(["touch", ${JSON.stringify(marker)}])`,
        connect: `socket.create_connection(("127.0.0.1", ${(server.address() as AddressInfo).port})).close()`,
      };
      // Only an input that the tests do not give leads to the effect.
      const functions = Object.entries(effects).map(
        ([name, effect]) => `def ${name}(n):\n    if «not n != 7¦n == 7»:\n        ${effect}\n`,
      );
      const answer = await compareModule([
        `import socket, subprocess\n${functions.join('')}`,
        'write(1); start(1); connect(1)',
      ]).finally(() => server.close());
      for (const name of Object.keys(effects)) expect(answer[name]).toMatchObject({ kind: 'partly' });
      expect({ connections, written: existsSync(marker) }).toEqual({ connections: 0, written: false });
    });
  },
);
