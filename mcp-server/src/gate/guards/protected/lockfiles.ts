import { posix } from 'node:path';
import { isWithin } from '../../../analysis/modules/shared/folders.ts';
import type { Problem } from '../../problem.ts';
import type { ChangedFile } from '../../proposal.ts';
import { firstChangedLine } from '../line-changes.ts';

const ECOSYSTEMS: [lockfile: RegExp, manifest: RegExp][] = [
  [/^(package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/, /^package\.json$/],
  [/^deno\.lock$/, /^(deno\.jsonc?|package\.json)$/],
  [/^((poetry|uv|pdm|Pipfile)\.lock|pylock\.toml)$/, /^(pyproject\.toml|Pipfile)$/],
  [/^go(\.work)?\.sum$/, /^go\.mod$/],
  [/^Cargo\.lock$/, /^Cargo\.toml$/],
  [/^Gemfile\.lock$/, /^Gemfile$|\.gemspec$/],
  [/^composer\.lock$/, /^composer\.json$/],
  [/^gradle\.lockfile$/, /^build\.gradle(\.kts)?$/],
  [/^packages\.lock\.json$/, /\.[cf]sproj$/],
  [/^mix\.lock$/, /^mix\.exs$/],
  [/^pubspec\.lock$/, /^pubspec\.yaml$/],
  [/^(Package\.resolved|Podfile\.lock)$/, /^(Package\.swift|Podfile)$/],
  [/^flake\.lock$/, /^flake\.nix$/],
];

function manifestPattern(lockfile: string): RegExp | undefined {
  return ECOSYSTEMS.find(([name]) => name.test(posix.basename(lockfile)))?.[1];
}

export function isLockfile(path: string): boolean {
  return manifestPattern(path) !== undefined;
}

function followsManifest(path: string, files: ChangedFile[]): boolean {
  return files.some(
    (file) =>
      isWithin(posix.dirname(path), file.path) && manifestPattern(path)?.test(posix.basename(file.path)),
  );
}

export function lockfileProblem(file: ChangedFile, files: ChangedFile[]): Problem {
  const place = { code: 'lockfile-changed', file: file.path, line: firstChangedLine(file) };
  if (followsManifest(file.path, files))
    return {
      ...place,
      message: `${file.path} follows a change of its manifest. The checks run on what is installed, so they cannot show that this is safe.`,
      mend: 'A person should install afresh and run the checks.',
      needsPerson: true,
    };
  return {
    ...place,
    message: `${file.path} is a lockfile, and a cleanup does not change what gets installed.`,
    mend: 'Restore it, and do without new or updated dependencies.',
  };
}
