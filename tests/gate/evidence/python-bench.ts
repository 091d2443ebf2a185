import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { languageOf } from '../../../mcp-server/src/analysis/languages/languages.ts';
import { changedFunctions } from '../../../mcp-server/src/gate/evidence/changes/changed-functions.ts';
import { pythonComparer } from '../../../mcp-server/src/gate/evidence/differential/python/comparer.ts';

export function writeFiles(folder: string, files: Iterable<[string, string | Buffer]>) {
  for (const [path, text] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** Compares `project` in `outside`, which holds the new code, with the old texts of its changed files. */
export async function comparePython(outside: string, command: string, changed) {
  const folder = join(outside, 'project');
  const variables = { PYTHONDONTWRITEBYTECODE: '1' };
  const bench = {
    folder,
    scratch: outside,
    logFolder: outside,
    command,
    variables,
    async withFiles(files, work) {
      const saved = [...files.keys()].map((path) => [path, readFileSync(join(folder, path))]);
      writeFiles(folder, files);
      return work().finally(() => writeFiles(folder, saved));
    },
    async runTests(more) {
      const env = { ...variables, ...more };
      const { failed, all } = await execa(command, {
        shell: true,
        cwd: folder,
        env,
        reject: false,
        all: true,
      });
      writeFileSync(join(outside, 'tests.log'), all);
      return { result: failed ? 'failed' : 'passed', log: join(outside, 'tests.log') };
    },
  };
  const changes = [];
  for (const { path, oldText, newText } of changed) {
    const language = languageOf(path);
    const functions = await changedFunctions(path, language, oldText, newText);
    changes.push({ path, language, oldText, newText, functions });
  }
  const comparison = await pythonComparer.compare({ bench, proposal: { files: changed }, changes });
  if ('witness' in comparison) return comparison;
  return Object.fromEntries([...comparison.agreements].map(([{ name }, agreement]) => [name, agreement]));
}
