// `npm run demo`: makes a small repository, and has Ratchet clean it with the builtin agent, then with the example agent.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SAMPLE = {
  'package.json': '{ "scripts": { "test": "node --test" } }\n',
  'src/auth/token.js': `exports.verify = (token) => {
  if (token == null) return false;
  var parts = token.split('.');
  return parts.length === 3;
};
`,
  'src/auth/role.js': `const fs = require('node:fs');

function loadRoles(file) {
  return JSON.parse(fs.readFileSync(file, 'utf8'));
}

exports.isAdmin = (user) => String(user.role) == 'admin';
`,
  'test/auth.test.js': `const assert = require('node:assert');
const test = require('node:test');
const { isAdmin } = require('../src/auth/role');
const { verify } = require('../src/auth/token');

test('a token has three parts', () => assert.equal(verify('a.b.c'), true));
test('a missing token is refused', () => assert.equal(verify(null), false));
test('a guest is no admin', () => assert.equal(isAdmin({ role: 'guest' }), false));
`,
};

const cwd = mkdtempSync(join(tmpdir(), 'ratchet-demo-'));
/** @type {(program: string, ...args: string[]) => unknown} */
const run = (program, ...args) => execFileSync(program, args, { cwd, stdio: 'inherit' });
/** @type {(path: string) => string} */
const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** @type {(...args: string[]) => void} */
const ratchet = (...args) => {
  console.log(`\n$ ratchet ${args.join(' ')}`);
  run(process.execPath, here('../scripts/ratchet.mjs'), ...args);
};

for (const [file, text] of Object.entries(SAMPLE)) {
  mkdirSync(dirname(join(cwd, file)), { recursive: true });
  writeFileSync(join(cwd, file), text);
}
run('git', 'init', '--quiet', '--initial-branch=main');
run('git', 'config', 'user.name', 'Ratchet demo');
run('git', 'config', 'user.email', 'demo@example.invalid');
run('git', 'config', 'commit.gpgsign', 'false');
run('git', 'add', '.');
run('git', 'commit', '--quiet', '--message', 'Add the sample');
ratchet('run', 'src');
ratchet('run', 'src', '--agent-command', `node "${here('agent.mjs')}"`);
console.log(`\nThe history of ${cwd}:`);
run('git', '--no-pager', 'log', '--oneline');
