import { join } from 'node:path';
import { statOf } from '../system/files.ts';

// What lies in a checkout without being part of it: tools' output, dependencies and other ignored files.

const TOOL_OUTPUT: RegExp =
  /(^|\/)(__pycache__|\.(pytest|mypy|ruff)_cache|\.hypothesis|\.nyc_output|htmlcov|\.cache|\.turbo|\.gradle|\.vite(-temp)?|\.idea|\.vscode|\.claude|\.codex)(\/|$)|^(coverage|test-results)\/|(^|\/)(\.coverage|\.eslintcache|junit\.xml|lcov\.info)$|\.(pyc|tsbuildinfo)$/;
const DEPENDENCY_FOLDER: RegExp =
  /(^|\/)(node_modules|\.?venv|\.tox|\.nox|vendor|\.yarn|\.bundle|\.pnpm-store|Pods|deps)\/?$/;

/** Hosts edit only inside the project, so a conversation's worktrees lie here. */
export const WORKTREES_FOLDER = '.ratchet/worktrees';

export function isToolOutput(path: string): boolean {
  return TOOL_OUTPUT.test(path) || path.startsWith(`${WORKTREES_FOLDER}/`);
}

export function isDependencyFolder(root: string, path: string): boolean {
  return DEPENDENCY_FOLDER.test(path) || statOf(join(root, path, 'pyvenv.cfg')) !== undefined;
}

/** Cargo and Maven build theirs anew from the sources. */
export function isBuildFolder(root: string, path: string): boolean {
  if (!/(^|\/)target\/?$/.test(path)) return false;
  return ['Cargo.toml', 'pom.xml'].some((manifest) => statOf(join(root, path, '..', manifest)));
}
