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

export function isManifest(path: string): boolean {
  const name = posix.basename(path);
  return (
    ECOSYSTEMS.some(([, manifest]) => manifest.test(name)) ||
    /^(pom\.xml|setup\.(py|cfg)|requirements.*\.txt)$/.test(name)
  );
}

/** Its words are the old ones, in order, with some left out. */
function onlyShrinks({ oldText, newText }: ChangedFile): boolean {
  const [before = [], after = []] = [oldText, newText].map(
    (text): string[] => text?.match(/[^\s"',:=(){}[\]]+/g) ?? [],
  );
  let kept = 0;
  for (const word of before) if (word === after[kept]) kept++;
  return kept === after.length && kept < before.length;
}

function followsRemoval({ path, oldBytes, newBytes }: ChangedFile, files: ChangedFile[]): boolean {
  const manifests = files.filter(
    (file) =>
      isWithin(posix.dirname(path), file.path) && manifestPattern(path)?.test(posix.basename(file.path)),
  );
  const shrinks = oldBytes !== undefined && newBytes !== undefined && newBytes.length <= oldBytes.length;
  return shrinks && manifests.length > 0 && manifests.every(onlyShrinks);
}

export function lockfileProblem(file: ChangedFile, files: ChangedFile[]): Problem {
  const place = { code: 'lockfile-changed', file: file.path, line: firstChangedLine(file) };
  if (followsRemoval(file, files))
    return {
      ...place,
      message: `${file.path} follows the removal of a dependency. The checks run on what is installed, so they cannot show that this is safe.`,
      mend: 'A person should install afresh and run the checks.',
      needsPerson: true,
    };
  return {
    ...place,
    message: `${file.path} is a lockfile, and a cleanup does not change what gets installed.`,
    mend: 'Restore it, and do without new or updated dependencies.',
  };
}
