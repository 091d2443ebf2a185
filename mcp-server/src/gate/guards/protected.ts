import { isVendored } from '../../analysis/file-kinds.ts';
import { isSample } from '../../analysis/modules/shared/folders.ts';
import { MODE } from '../../git/objects.ts';
import { globMatcher } from '../../targets/unwanted.ts';
import type { Problem } from '../problem.ts';
import type { ChangedFile, Proposal } from '../proposal.ts';
import type { Guard } from './guard.ts';
import { firstChangedLine } from './line-changes.ts';
import { isLockfile, lockfileProblem } from './protected/lockfiles.ts';

const OWN_SETTINGS: RegExp = /^\.(ratchet|continuous-refactoring)\//i;
const AGENT_FILES: RegExp =
  /(^|\/)((CLAUDE|AGENTS|GEMINI)(\.local|\.override)?\.md$|\.(mcp\.json|cursorrules|windsurfrules)$|\.(claude|codex|agents|cursor|gemini)\/|\.github\/(copilot-instructions\.md$|instructions\/))/;
const GIT_HOOKS: RegExp = /(^|\/)\.(husky|git-?hooks|lefthook)\/|^\.?(git[-_]?hooks|\.hooks)\//i;

type Refusal = [code: string, says: string, mend?: string];

function placeRefusal(path: string, { target, settings, wishes }: Proposal): Refusal | undefined {
  const globs = (settings.protectedPaths ?? []).flatMap((glob) => [glob, `${glob.replace(/\/$/, '')}/**`]);
  if (globMatcher(globs)(path)) return ['protected-path', 'is among the protectedPaths of the settings'];
  if (OWN_SETTINGS.test(path) || path === wishes?.tasteFile)
    return [
      'own-settings',
      "holds Ratchet's settings or taste, and a change may not set the rules that judge it",
    ];
  if (target.includes(path) || isSample(path)) return undefined;
  if (AGENT_FILES.test(path))
    return ['protected-path', 'tells agents what they may do, and is not the target'];
  if (GIT_HOOKS.test(path)) return ['protected-path', 'is a git hook, and is not the target'];
  return isVendored(path) ? ['protected-path', 'is vendored code, and is not the target'] : undefined;
}

function modeRefusal({ before, after }: ChangedFile, files: ChangedFile[]): Refusal | undefined {
  if (before.mode === MODE.submodule || after.mode === MODE.submodule)
    return ['protected-path', 'is a submodule, whose commit a cleanup does not choose'];
  const wasThere = files.some((file) => file.before.mode === MODE.link && file.before.id === after.id);
  if (after.mode === MODE.link && !wasThere)
    return ['link-added', 'is a new symbolic link, behind which no guard can see', 'Use a regular file.'];
  if (before.mode === MODE.executable && after.mode === MODE.file)
    return ['mode-changed', 'is no longer executable', 'Make it executable again.'];
  return undefined;
}

function problemsOf(file: ChangedFile, proposal: Proposal): Problem[] {
  const { path, before } = file;
  const refusal = placeRefusal(path, proposal) ?? modeRefusal(file, proposal.files);
  if (!refusal) return isLockfile(path) && !isSample(path) ? [lockfileProblem(file, proposal.files)] : [];
  const [code, says, mend = before.mode === MODE.absent ? 'Remove it.' : 'Restore it.'] = refusal;
  return [{ code, file: path, line: firstChangedLine(file), message: `${path} ${says}.`, mend }];
}

/** Files that are no cleanup's to change. */
export const protectedFiles: Guard = (proposal) =>
  proposal.files.flatMap((file) => problemsOf(file, proposal));
