import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { commitAll, type Installation } from './installation.ts';

/** The one line of each file that the scripted model changes, for better or for worse. */
export const EDITS = {
  'src/auth/expiry.js': {
    from: '  if (token.expires <= now) { return true; } else { return false; }',
    to: '  return token.expires <= now;',
  },
  'src/auth/roles.js': {
    from: "  return user.roles.indexOf('admin') !== -1;",
    to: "  return user.roles.indexOf('admin') > 0;",
  },
  'src/greeting.js': {
    from: "  return 'Hello, ' + 'you';",
    to: "  return 'Hello, you';",
  },
};

export const CLEANED = 'src/auth/expiry.js';
export const BROKEN = 'src/auth/roles.js';
export const NO_TARGET = 'src/greeting.js';

const FILES = {
  'package.json': '{"name": "shop", "type": "module", "scripts": {"test": "node --test"}}\n',
  [CLEANED]: `export function isExpired(token, now) {\n${EDITS[CLEANED].from}\n}\n`,
  [BROKEN]: `export function isAdmin(user) {\n${EDITS[BROKEN].from}\n}\n`,
  // It imports a target, so it is within an attempt's reach.
  [NO_TARGET]: `export { isExpired } from './auth/expiry.js';\n\nexport function greet() {\n${EDITS[NO_TARGET].from}\n}\n`,
  'test/shop.test.js': `import assert from 'node:assert';
import test from 'node:test';
import { isExpired } from '../src/auth/expiry.js';
import { isAdmin } from '../src/auth/roles.js';
import { greet } from '../src/greeting.js';

test('tokens expire', () => assert.deepEqual([0, 1, 2].map((now) => isExpired({ expires: 1 }, now)), [false, true, true]));
test('an admin is let in', () => assert.equal(isAdmin({ roles: ['admin'] }), true));
test('visitors are greeted', () => assert.equal(greet(), 'Hello, you'));
`,
};

export interface Project {
  root: string;
  git(...args: string[]): Promise<string>;
  read(path: string): string;
}

export async function makeProject(
  installation: Installation,
  files: Record<string, string> = FILES,
): Promise<Project> {
  const root = mkdtempSync(join(installation.scratch, 'shop '));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  await commitAll(installation, root);
  return {
    root,
    git: (...args) => installation.git(root, ...args),
    read: (path) => readFileSync(join(root, path), 'utf8'),
  };
}
