// Runs pyflakes on the project's Python, and checks that the engine's functions have type annotations.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const FOLDERS = ['mcp-server/src', 'scripts'];
const ANNOTATIONS = `
import ast, pathlib, sys
missing = []
for path in sorted(pathlib.Path("mcp-server/src").rglob("*.py")):
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)):
            named = [each for each in ast.iter_child_nodes(node.args) if isinstance(each, ast.arg)]
            if not node.returns or any(not each.annotation and each.arg not in ("self", "cls") for each in named):
                missing.append(f"{path}:{node.lineno}: annotate the parameters and the result of {node.name}")
sys.exit("\\n".join(missing) or 0)
`;

// Debian's packages are seen only by Debian's own interpreter, which may not be first on the path.
const python = ['python3', '/usr/bin/python3'].find(
  (candidate) => spawnSync(candidate, ['-c', 'import pyflakes']).status === 0,
);
if (python) {
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  const checks = [
    ['-m', 'pyflakes', ...FOLDERS],
    ['-c', ANNOTATIONS],
  ];
  const failed = checks.filter((args) => spawnSync(python, args, { cwd, stdio: 'inherit' }).status !== 0);
  process.exitCode = failed.length > 0 ? 1 : 0;
} else {
  console.error('pyflakes is missing. Run `apt-get install python3-pyflakes` or `pip install pyflakes`.');
  process.exitCode = 1;
}
