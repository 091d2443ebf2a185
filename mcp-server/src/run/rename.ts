import { planRename, type RenamePlan } from '../analysis/rename/plan-rename.ts';
import { addClaims } from '../gate/ownership.ts';
import { editWorkingFiles, moveWorkingFile } from '../git/working-edits.ts';
import { RatchetError } from '../system/errors.ts';
import { listed } from '../system/wording.ts';
import { findPath, requireFile } from '../targets/inventory.ts';
import { withRun } from './access.ts';
import { noAttempt, submitAttempt } from './attempt/submit.ts';
import type { Caller } from './caller.ts';
import { finishRun } from './finish.ts';
import { inspect } from './inspect.ts';
import { nextStep } from './next.ts';
import { currentRun } from './owner.ts';
import { startRun } from './start.ts';
import type { Verdict } from './state.ts';

export interface RenameRequest {
  from: string;
  to: string;
  file?: string;
  line?: number;
  /** The folder that relative paths are tried from. */
  folder?: string;
}

export interface ApplyRequest extends RenameRequest {
  why?: string;
  validationCommand?: string;
  /** Edit, and leave the attempt open for the doubtful references. */
  keepOpen?: boolean;
}

export async function previewRename(
  caller: Caller,
  { from, to, file, line, folder }: RenameRequest,
): Promise<RenamePlan & { uncommitted: string[] }> {
  const { project, codebase } = await inspect(caller);
  const asFile = /[./\\]/.test(from) ? findPath(project, from, folder) : undefined;
  const source = asFile || /[/\\]/.test(from) ? requireFile(project, from, folder) : undefined;
  const request = source
    ? { from: source, to: to.replaceAll('\\', '/') }
    : { from, to, file: file && requireFile(project, file, folder), line };
  const plan = await planRename(codebase, request);
  const dirty = new Set(project.status.changes.map(({ path }) => path));
  return { ...plan, uncommitted: filesOf(plan).filter((path) => dirty.has(path)) };
}

export function filesOf({ edits, moves }: RenamePlan): string[] {
  return [...new Set([...edits.keys(), ...moves.map(({ from }) => from)])];
}

function refuseUncommitted(paths: string[]): void {
  if (paths.length === 0) return;
  throw new RatchetError(
    'uncommitted-work',
    `The rename would edit ${listed(paths)}, which has uncommitted work.`,
    'Commit or stash that work first.',
  );
}

/** Planned again here, since the files may have changed while the baseline ran. */
function editInAttempt(caller: Caller, request: RenameRequest): Promise<RenamePlan> {
  return withRun(caller, async (run) => {
    const ownership = run.state.attempt?.ownership;
    if (!ownership) throw noAttempt(run);
    const plan = await previewRename(caller, request);
    const theirs = new Set(ownership.uncommitted.map(({ path }) => path));
    refuseUncommitted(
      plan.uncommitted.filter((path) => theirs.has(path) || !ownership.claimed.includes(path)),
    );
    // Claimed before they are written, so that a crash between two files can be rolled back.
    addClaims(run.repo.root, ownership, {
      files: [...filesOf(plan), ...plan.moves.map(({ to }) => to)],
      seen: [],
    });
    run.save();
    editWorkingFiles(run.repo, plan.edits);
    for (const { from, to } of plan.moves) moveWorkingFile(run.repo, from, to);
    return plan;
  });
}

async function editInOwnRun(caller: Caller, request: ApplyRequest): Promise<RenamePlan> {
  const plan = await previewRename(caller, request);
  refuseUncommitted(plan.uncommitted);
  const scopeInstruction = `Rename ${plan.from} to ${plan.to}, and change nothing else.`;
  await startRun(caller, {
    paths: filesOf(plan),
    scopeInstruction,
    validationCommand: request.validationCommand,
    maxRefactors: 1,
    testsFirst: false,
  });
  try {
    await nextStep(caller);
    return await editInAttempt(caller, request);
  } catch (error) {
    await finishRun({ ...caller, signal: undefined });
    throw error;
  }
}

/** Applies the sure references as the open attempt, or else as the one attempt of a run of its own. */
export async function applyRename(
  caller: Caller,
  request: ApplyRequest,
): Promise<{ plan: RenamePlan; verdict?: Verdict }> {
  const open = currentRun(caller);
  const joins = open?.alive === true && !open.run.state.done;
  const plan = await (joins ? editInAttempt(caller, request) : editInOwnRun(caller, request));
  if (request.keepOpen) return { plan };
  const verdict = await submitAttempt(caller, {
    summary: `rename ${plan.from} to ${plan.to}`,
    why: request.why ?? 'The user asked for this name.',
  });
  if (!joins && !verdict.attemptOpen) await finishRun(caller);
  return { plan, verdict };
}
