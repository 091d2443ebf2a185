// Runs pyflakes on the project's Python.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const FOLDERS = ['mcp-server/src', 'scripts'];

// Debian's packages are seen only by Debian's own interpreter, which may not be first on the path.
const python = ['python3', '/usr/bin/python3'].find(
  (candidate) => spawnSync(candidate, ['-c', 'import pyflakes']).status === 0,
);
if (python) {
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  process.exitCode = spawnSync(python, ['-m', 'pyflakes', ...FOLDERS], { cwd, stdio: 'inherit' }).status ?? 1;
} else {
  console.error('pyflakes is missing. Run `apt-get install python3-pyflakes` or `pip install pyflakes`.');
  process.exitCode = 1;
}
