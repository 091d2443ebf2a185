import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { DeadCode, DeadKind } from '../analysis/modules/module-system.ts';
import { isQuestion, type Problem } from '../gate/problem.ts';
import { editWorkingFiles, wordsRemovedSinceHead } from '../git/working-edits.ts';
import type { Caller } from '../run/caller.ts';
import { inspect } from '../run/inspect.ts';
import { isEditable, type TextEdit } from '../system/text-edits.ts';
import { count, listed } from '../system/wording.ts';
import { markOf } from '../taste/refusals/marks.ts';
import { standingRefusals } from '../taste/refusals/store.ts';
import type { Agent } from './agent.ts';

type Answer = Record<string, unknown>;

/** In this order, since each removal can leave work for the next. */
const KINDS: [DeadKind, string][] = [
  ['unreachable-code', 'unreachable code'],
  ['constant-condition', 'constant conditions'],
  ['unused-function', 'unused functions'],
  ['unused-export', 'unused exports'],
  ['unused-import', 'unused imports'],
];

async function removable(caller: Caller, files: string[]): Promise<DeadCode[]> {
  const { codebase } = await inspect(caller, { paths: files });
  const editable = files.filter((file) => isEditable(readFileSync(join(caller.repo.root, file))));
  const dead = codebase
    .deadCode()
    .filter(({ confidence, removal, file }) => confidence === 'high' && removal && editable.includes(file));
  // The scan reads a person's uncommitted work, but the commit must hold without it. Removals of one kind stand or fall together.
  const stillUsed = dead.length > 0 ? await wordsRemovedSinceHead(caller.repo) : new Set<string>();
  const refused = new Set(standingRefusals(caller.repo).flatMap(({ marks }) => marks));
  const wasRefused = ({ file, line }: DeadCode): boolean =>
    refused.has(markOf('-', file, codebase.text(file)?.split('\n')[line - 1] ?? ''));
  const unsafe = dead.filter((each) => (each.name && stillUsed.has(each.name)) || wasRefused(each));
  return dead.filter(({ file, kind }) => !unsafe.some((other) => other.file === file && other.kind === kind));
}

function describe(dead: DeadCode[], what: string): Answer {
  const files = [...new Set(dead.map(({ file }) => file))];
  const where = files.length === 1 ? posix.basename(files[0] ?? '') : count(files.length, 'file');
  const reasons = [...new Set(dead.map(({ reason }) => reason))].slice(0, 5).map((reason) => {
    const names = dead
      .filter((each) => each.reason === reason)
      .map(({ name, line }) => name ?? `line ${line}`);
    return `${listed(names)}: ${reason.replace(/\.$/, '')}.`;
  });
  return { summary: `remove ${what} from ${where}`, why: reasons.join(' '), files };
}

async function removeOneKind(caller: Caller, files: string[]): Promise<Answer> {
  const dead = files.length > 0 ? await removable(caller, files) : [];
  const next = KINDS.find(([kind]) => dead.some((each) => each.kind === kind));
  if (!next)
    return { outcome: 'nothing-to-do', why: 'No dead code is left that can be removed without judgement.' };
  const chosen = dead.filter(({ kind }) => kind === next[0]);
  const edits = new Map<string, TextEdit[]>();
  for (const { file, removal = [] } of chosen) edits.set(file, [...(edits.get(file) ?? []), ...removal]);
  editWorkingFiles(caller.repo, edits);
  return describe(chosen, next[1]);
}

/** It cannot mend anything, but it knows that no other change is its own. */
function afterRejection(answer: Answer, problems: Problem[]): Answer {
  const failure = problems.find((problem) => !isQuestion(problem) || problem.code === 'taste-reason');
  if (failure) return { outcome: 'give-up', why: `The removal was rejected: ${failure.message}` };
  return { ...answer, foreign: problems.flatMap(({ file }) => file ?? []) };
}

/** Removes high-confidence dead code, one kind a commit, with no model. */
export function builtinAgent(caller: Caller): Agent {
  let answer: Answer = {};
  return async ({ step }) => {
    answer = step.problems ? afterRejection(answer, step.problems) : await removeOneKind(caller, step.files);
    return { answer };
  };
}
