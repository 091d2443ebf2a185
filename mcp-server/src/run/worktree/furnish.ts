import { mkdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { putBack } from '../../gate/rollback.ts';
import { MODE } from '../../git/objects.ts';
import { checkoutStatePath, type Repository } from '../../git/repository.ts';
import { readStatus } from '../../git/status.ts';
import { listTracked } from '../../git/tracked.ts';
import { markOf, setMark } from '../../git/worktrees.ts';
import type { Variables } from '../../system/environment.ts';
import { RatchetError } from '../../system/errors.ts';
import { entriesOf, fingerprint, realPathOf, removeFolder, statOf, within } from '../../system/files.ts';
import { howItEnded, runProcess, succeeded } from '../../system/run-process.ts';
import { listed } from '../../system/wording.ts';
import { IgnoredFiles } from '../../validation/copy/dependencies.ts';
import { pythonVariables } from '../../validation/copy/python.ts';
import { digest } from '../../validation/digest.ts';
import { ignoredRoots } from '../../validation/ignored-files.ts';
import { isDependencyFolder } from '../../validation/leftovers.ts';
import { ValidationMemory } from '../../validation/memory.ts';
import { detectSetup } from '../../validation/setup.ts';
import type { Caller } from '../caller.ts';

const SETUP_SECONDS = 1800;
const PYTHON_MS = 10_000;
/** Left set, an installer would point the person's own environment at the worktree. */
const NO_ENVIRONMENT: Variables = {
  VIRTUAL_ENV: undefined,
  CONDA_PREFIX: undefined,
  UV_PROJECT_ENVIRONMENT: undefined,
};

/** A rule such as `.venv/` ignores a folder, but not a link to one. */
function asFolderOfLinks(path: string): void {
  if (!statOf(path)?.isSymbolicLink()) return;
  const original = readlinkSync(path);
  if (!statOf(original)?.isDirectory()) return;
  rmSync(path);
  mkdirSync(path);
  for (const entry of entriesOf(original))
    symlinkSync(
      join(original, entry.name),
      join(path, entry.name),
      entry.isDirectory() ? 'junction' : 'file',
    );
}

/** Returns what was too large to copy. Through a link, the checks would write to the person's own. */
function bring(from: Repository, worktree: Repository, paths: string[]): string[] {
  const tooLarge: string[] = [];
  const files = new IgnoredFiles(from.root, worktree.root, new Set(), (path) => tooLarge.push(path));
  for (const path of paths.filter((each) => !statOf(join(worktree.root, each)))) {
    files.bring(path);
    asFolderOfLinks(join(worktree.root, path));
  }
  return tooLarge;
}

/** Where this machine's Python looks for packages, since an editable install may be there. */
async function pythonPath({ root }: Repository): Promise<string[]> {
  if (!['pyproject.toml', 'setup.py'].some((name) => statOf(join(root, name)))) return [];
  const asked = await execa('python3', ['-c', 'import sys; print("\\n".join(sys.path))'], {
    reject: false,
    timeout: PYTHON_MS,
  });
  return (asked.stdout ?? '').split('\n').filter(Boolean);
}

async function ownCodeVariables(
  from: Repository,
  worktree: Repository,
  ignored: string[],
): Promise<Variables> {
  const moved = (paths: string | undefined): string | undefined =>
    paths
      ?.split(delimiter)
      .map((path) => {
        const inner = within(from.root, path);
        return inner === undefined ? path : join(worktree.root, inner);
      })
      .join(delimiter);
  return {
    ...pythonVariables(from.root, worktree.root, ignored, await pythonPath(from)),
    NODE_PATH: moved(process.env.NODE_PATH),
  };
}

/** Gives a worktree the ignored files of `from`, with its dependencies linked so that none leads back to its code. */
export async function borrowDependencies(
  from: Repository,
  worktree: Repository,
  tooLarge: string[] = [],
): Promise<void> {
  const ignored = ignoredRoots(await readStatus(from));
  const passedOver = new Set(tooLarge);
  bring(
    from,
    worktree,
    ignored.filter((path) => !passedOver.has(path)),
  );
  const mark = markOf(worktree);
  if (mark) setMark(worktree, { ...mark, variables: await ownCodeVariables(from, worktree, ignored) });
}

async function install(
  { notify, signal, onCommandOutput }: Caller,
  home: Repository,
  worktree: Repository,
  command: string,
): Promise<RatchetError | undefined> {
  const log = checkoutStatePath(home, 'setup.log');
  notify(`Setting the worktree up: ${command}`);
  const variables = { CI: 'true', ...NO_ENVIRONMENT };
  const result = await runProcess({
    command,
    cwd: worktree.root,
    log,
    variables,
    totalSeconds: SETUP_SECONDS,
    signal,
    onOutput: onCommandOutput,
  });
  if (succeeded(result)) return undefined;
  return new RatchetError(
    'setup-failed',
    `Setting the worktree up failed: \`${command}\` ${howItEnded(result)}.\n\n${(await digest(log, undefined)).trim()}\n\nFull output: ${log}`,
    'Mend that, or name another command: --setup-command, or setupCommand of configure.',
  );
}

/** What set-up wrote is nobody's change: tracked files go back, and the rest is never committed. */
async function forgetSetupWrites({ notify }: Caller, worktree: Repository): Promise<void> {
  const status = await readStatus(worktree);
  new ValidationMemory(worktree, notify).learnArtefacts(
    status.changes.filter(({ untracked }) => untracked).map(({ path }) => path),
  );
  const paths = status.changes
    .filter(({ untracked, nested }) => !untracked && !nested)
    .map(({ path }) => path);
  const fingerprints = new Map(paths.map((path) => [path, fingerprint(join(worktree.root, path))]));
  if (paths.length > 0)
    await putBack({ repo: worktree, status, base: status.head ?? 'HEAD', paths }, { fingerprints });
}

/** Refuses a worktree in which a link leads to the checkout's own code, which the tests would then run. */
async function refuseLinksHome(home: Repository, worktree: Repository): Promise<void> {
  const [tracked, status] = await Promise.all([listTracked(worktree), readStatus(worktree)]);
  const inside = (folder: string): string[] =>
    entriesOf(join(worktree.root, folder)).map(({ name }) => `${folder}/${name}`);
  const packages = ignoredRoots(status)
    .filter((path) => path.endsWith('node_modules'))
    .flatMap(inside);
  const candidates = [
    ...tracked.filter(({ mode }) => mode === MODE.link).map(({ path }) => path),
    ...status.changes.map(({ path }) => path),
    ...ignoredRoots(status),
    ...packages.flatMap((path) => (/\/@[^/]+$/.test(path) ? inside(path) : [path])),
  ];
  const leadsHome = (path: string): boolean => {
    const real = realPathOf(join(worktree.root, path));
    const inner = real && within(worktree.root, real) === undefined ? within(home.root, real) : undefined;
    return (
      inner !== undefined && (inner === '' || tracked.some((file) => `${file.path}/`.startsWith(`${inner}/`)))
    );
  };
  const links = candidates.filter(leadsHome);
  if (links.length === 0) return;
  throw new RatchetError(
    'not-own-code',
    `In the worktree, ${listed(links, 3)} leads to the code in ${home.root}, so the tests would not judge the worktree's.`,
    'Make that link relative, or have the set-up command install into the worktree.',
  );
}

/** Makes a fresh worktree fit to run the checks, on its own code. `caller` is in the person's checkout. */
export async function furnish(
  caller: Caller,
  worktree: Repository,
  configured: string | undefined,
): Promise<void> {
  const home = caller.repo;
  const command = configured ?? detectSetup(worktree.root, home.root);
  const ignored = ignoredRoots(await readStatus(home));
  const dependencies = ignored.filter((path) => isDependencyFolder(home.root, path));
  // Dependencies are linked only afterwards, since an installer would write through the links.
  const tooLarge = bring(
    home,
    worktree,
    ignored.filter((path) => !dependencies.includes(path)),
  );
  const failure = command && (await install(caller, home, worktree, command));
  if (failure && (configured || dependencies.length === 0)) throw failure;
  if (failure) {
    caller.notify(`\`${command}\` failed, so the worktree links the dependencies of ${home.root}.`);
    for (const path of dependencies) removeFolder(join(worktree.root, path));
  }
  await borrowDependencies(home, worktree, tooLarge);
  const missing = tooLarge.filter((path) => !statOf(join(worktree.root, path)));
  if (missing.length > 0)
    caller.notify(
      `The worktree lacks ignored files that are too large to copy: ${listed(missing, 3)}. If the checks need them, have --setup-command bring them.`,
    );
  await forgetSetupWrites(caller, worktree);
  await refuseLinksHome(home, worktree);
}
