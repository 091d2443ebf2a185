import { join } from 'node:path';
import { statOf } from '../system/files.ts';
import { isRecord, parseOrUndefined } from '../system/json.ts';
import { readText } from '../system/text.ts';

type Installer = [file: string, command: string];

/** The first of each list whose file is there. Go, Cargo, Maven and Gradle fetch what they need as they build. */
const ECOSYSTEMS: Installer[][] = [
  [['.gitmodules', 'git submodule update --init --recursive']],
  [
    ['pnpm-lock.yaml', 'pnpm install --frozen-lockfile'],
    ['.yarnrc.yml', 'yarn install --immutable'],
    ['yarn.lock', 'yarn install --frozen-lockfile'],
    ['bun.lock', 'bun install --frozen-lockfile'],
    ['bun.lockb', 'bun install --frozen-lockfile'],
    ['package-lock.json', 'npm ci --prefer-offline --no-audit --no-fund'],
    ['npm-shrinkwrap.json', 'npm ci --prefer-offline --no-audit --no-fund'],
  ],
  [
    ['uv.lock', 'uv sync --frozen'],
    ['poetry.lock', 'poetry install --no-interaction'],
  ],
  [['composer.lock', 'composer install --no-interaction']],
];

function hasPackages(root: string): boolean {
  const manifest = parseOrUndefined(readText(join(root, 'package.json')) ?? '');
  return isRecord(manifest) && ['dependencies', 'devDependencies', 'workspaces'].some((key) => manifest[key]);
}

/** The command that installs the dependencies of `root`, a fresh worktree of the checkout `home`. */
export function detectSetup(root: string, home: string): string | undefined {
  const commands = ECOSYSTEMS.flatMap(
    (installers) => installers.find(([file]) => statOf(join(root, file)))?.[1] ?? [],
  );
  // With no lockfile, what the checkout has installed is the only record of the versions.
  const isUnlocked = !commands.some((command) => /^(p?npm|yarn|bun) /.test(command)) && hasPackages(root);
  if (isUnlocked && !statOf(join(home, 'node_modules')))
    commands.push('npm install --no-package-lock --no-audit --no-fund');
  return commands.join(' && ') || undefined;
}
