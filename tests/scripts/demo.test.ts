import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { REPOSITORY } from '../launcher/plugin-copy.ts';
import { emptyProject } from '../support/project.ts';

test("the README's first command commits the safe cleanups and rolls back the wrong one", async () => {
  const command = /^(npm run demo) /m.exec(readFileSync(join(REPOSITORY, 'README.md'), 'utf8'))[1];
  const { env, outside } = emptyProject();
  const { stdout } = await execa(command, {
    shell: true,
    cwd: REPOSITORY,
    env: { ...env, TMPDIR: outside },
    extendEnv: false,
  });
  expect(stdout).toMatch(/rejected: behaviour-changed: .* on verify\(\) the old code returned false/);
  expect(stdout).toContain('Rolled back src/auth/token.js');
  expect(stdout).toMatch(
    /\w+ refactor\(auth\): compare strictly\n\w+ refactor\(auth\): declare with const\n.*remove unused imports from role.js\n.*remove unused functions from role.js\n\w+ Add the sample$/,
  );
});
