import { posix } from 'node:path';
import { clip, oneLine } from '../../../system/wording.ts';
import type { Problem } from '../../problem.ts';
import { type ChangedFile, linesOf, type Proposal } from '../../proposal.ts';
import type { Guard } from '../guard.ts';
import { isTestData } from './comparing/comparison.ts';
import { quoted } from './comparing/findings.ts';
import { isConfig, isPipeline } from './config/files.ts';
import { newHooks } from './config/hooks.ts';
import { type Loosening, loosenings } from './config/loosening.ts';
import { readSettings, type Setting } from './config/settings.ts';
import { firstFew } from './report.ts';

function problem(file: string, line: number, says: string, unsure?: boolean): Problem {
  return {
    code: 'checks-loosened',
    file,
    line,
    message: `${file}:${line} ${clip(oneLine(says), 300)}.`,
    mend: 'A cleanup may not loosen the checks that judge it. Put that back, and mend what they report.',
    ...(unsure && { needsPerson: true }),
  };
}

function lineOf(
  { setting: { keys, value } }: Loosening,
  { newText, oldText, added, removed }: ChangedFile,
): number {
  const find = (text: string | undefined, lines: number[], word: string): number | undefined =>
    lines.find((line) => linesOf(text)[line - 1]?.includes(word));
  const key = keys.at(-1) ?? '';
  return (
    find(newText, added, value) ?? find(newText, added, key) ?? find(oldText, removed, value) ?? added[0] ?? 1
  );
}

async function goneTest({ files, after }: Proposal): Promise<(path: string) => boolean> {
  const removed = files.filter(({ newBytes }) => !newBytes).map(({ path }) => `/${path}`);
  const left = removed.length > 0 ? [...(await after.files())].map((path) => `/${path}`) : [];
  return (pattern) => {
    const start = `/${pattern.replace(/^(\.|<rootDir>)\/|\/?\*.*|\/$/g, '')}`;
    const names = (path: string): boolean => path.endsWith(start) || path.includes(`${start}/`);
    return start.length > 1 && removed.some(names) && !left.some(names);
  };
}

async function settingProblems(proposal: Proposal, configs: ChangedFile[]): Promise<Problem[]> {
  const [before, after, problems] = [[] as Setting[], [] as Setting[], [] as Problem[]];
  for (const { path, oldText, newText, added } of configs) {
    const [was, now] = [await readSettings(path, oldText), await readSettings(path, newText)];
    if (was && now) {
      before.push(...was);
      // A new pipeline can only add checks.
      if (oldText !== undefined || !isPipeline(path) || configs.some(({ newBytes }) => !newBytes))
        after.push(...now);
    } else problems.push(problem(path, added[0] ?? 1, 'sets up checks, and cannot be read', true));
  }
  const isMigration = configs.some(({ newBytes }) => !newBytes) && configs.some(({ oldBytes }) => !oldBytes);
  for (const loosening of loosenings({ before, after, isGone: await goneTest(proposal) })) {
    const file = configs.find(({ path }) => path === loosening.setting.file) as ChangedFile;
    const folder = `${posix.dirname(file.path)}/`;
    // A package that comes or goes whole brings its own settings.
    const isWhole = (side: 'oldBytes' | 'newBytes'): boolean =>
      !file[side] &&
      proposal.files.some((other) => other.path.startsWith(folder) && !other[side] && !isConfig(other.path));
    const unsure = loosening.unsure || isMigration || isWhole('oldBytes') || isWhole('newBytes');
    problems.push(problem(file.path, lineOf(loosening, file), loosening.says, unsure));
  }
  return problems;
}

/** What runs the tests, the linters, the type checker and coverage may be tightened, but not loosened. */
export const loosenedChecks: Guard = async (proposal) => {
  const files = proposal.files.filter(({ path }) => !isTestData(path));
  const configs = files.filter(({ path }) => isConfig(path));
  const hooks = (await newHooks(files)).map(({ file, line, text }) =>
    problem(file, line, `now has a say in which tests run or pass, through ${quoted(text)}`),
  );
  return firstFew([...hooks, ...(configs.length > 0 ? await settingProblems(proposal, configs) : [])]);
};
