import { posix } from 'node:path';
import type { Codebase } from '../../../analysis/codebase.ts';
import { isSource, isTest } from '../../../analysis/file-kinds.ts';
import { reachable } from '../../../analysis/graph/reach.ts';
import { isWithin } from '../../../analysis/modules/shared/folders.ts';
import { hasWord } from '../../../analysis/modules/shared/mentions.ts';
import type { ChangedFile, Proposal } from '../../proposal.ts';
import { addedLines, removedLines } from '../line-changes.ts';
import { readCodeChange } from '../suite/comparing/code-change.ts';

/** Whether a changed file has to do with the file at `near`. */
export type Tie = (file: ChangedFile, near: string) => boolean;

const MANIFEST: RegExp =
  /(^|\/)(package\.json|pyproject\.toml|setup\.(py|cfg)|requirements[^/]*\.txt|go\.mod|Cargo\.toml|pom\.xml|build\.gradle(\.kts)?)$/;
const TEST_AFFIX: RegExp = /^test_|[_-](test|spec)$|Tests?$/;
/** Shorter names are too often shared by chance. */
const SHORTEST_NAME = 3;

function stemOf(path: string): string {
  const stem = posix.basename(path).replace(/(?<=.)\..*/, '');
  return /^(index|__init__|mod)$/.test(stem) && path.includes('/')
    ? posix.basename(posix.dirname(path))
    : stem;
}

function changedText(file: ChangedFile): string {
  return [...removedLines(file), ...addedLines(file)].map(({ text }) => text).join('\n');
}

/** Its package's manifest, and a test or a companion of the same name. */
const byPath: Tie = ({ path }, near) => {
  if (MANIFEST.test(path)) return isWithin(posix.dirname(path), near);
  if (isTest(path)) return stemOf(path).replace(TEST_AFFIX, '') === stemOf(near);
  return posix.dirname(path) === posix.dirname(near) && stemOf(path) === stemOf(near);
};

/** Its changed lines follow a name or a file that came or went. That needs no import, and no scan. */
async function byNames({ files }: Proposal): Promise<Tie> {
  const [names, texts] = [new Map<string, string[]>(), new Map<string, string>()];
  for (const file of files) {
    const { left, arrived, resigned } = await readCodeChange([file]);
    const whole = file.oldBytes && file.newBytes ? [] : [stemOf(file.path)];
    const changed = [...(file.oldBytes ? [...left, ...arrived, ...resigned] : []), ...whole];
    names.set(
      file.path,
      changed.filter(({ length }) => length >= SHORTEST_NAME),
    );
    texts.set(file.path, changedText(file));
  }
  return (file, near) =>
    (names.get(near) ?? []).some((name) => hasWord(texts.get(file.path) ?? '', name)) ||
    (!(file.oldBytes && file.newBytes) && hasWord(texts.get(near) ?? '', stemOf(file.path)));
}

/** Where imports are not read, a file is taken to use another that it names, in any letter case. */
function names(codebase: Codebase, from: string, to: string): boolean {
  const plain = (text: string): string => text.toLowerCase().replace(/[_-]/g, '');
  return hasWord(plain(codebase.text(from) ?? ''), plain(isSource(to) ? stemOf(to) : posix.basename(to)));
}

/** One imports the other. A test may do so through other files. */
function byImports(codebase: Codebase): Tie {
  const { dependencies } = codebase;
  const usedBy = (path: string): string[] => dependencies.get(path)?.map((used) => used.path) ?? [];
  return ({ path }, near) => {
    if (usedBy(path).includes(near) || usedBy(near).includes(path)) return true;
    if (!dependencies.has(path) || !dependencies.has(near))
      return names(codebase, path, near) || names(codebase, near, path);
    return isTest(path) && (reachable([path], usedBy).has(near) || names(codebase, path, near));
  };
}

/** The cheapest first: the last two cost a scan. */
export function tiesOf(proposal: Proposal): (() => Tie | Promise<Tie>)[] {
  return [
    (): Tie => byPath,
    (): Promise<Tie> => byNames(proposal),
    async (): Promise<Tie> => byImports(await proposal.after.codebase()),
    async (): Promise<Tie> => byImports(await proposal.before.codebase()),
  ];
}
