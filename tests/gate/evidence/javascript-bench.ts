import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { afterAll } from 'vitest';
import { languageOf } from '../../../mcp-server/src/analysis/languages/languages.ts';
import { changedFunctions } from '../../../mcp-server/src/gate/evidence/changes/changed-functions.ts';
import { javascriptComparer } from '../../../mcp-server/src/gate/evidence/differential/javascript/comparer.ts';
import { describeWitness } from '../../../mcp-server/src/gate/evidence/differential/witness.ts';
import { type Files, proposalOf } from './proposals.ts';

const roots = [];
afterAll(() => {
  for (const root of roots) rmSync(root, { recursive: true, force: true });
});

function benchOf(files: Files, command: string) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'ratchet-')));
  roots.push(root);
  const [folder, scratch] = [join(root, 'project'), join(root, 'scratch')];
  const write = (path: string, text?: string) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    if (text === undefined) rmSync(join(folder, path), { force: true });
    else writeFileSync(join(folder, path), text);
  };
  mkdirSync(scratch);
  for (const [path, text] of Object.entries(files)) write(path, text);
  return {
    folder,
    scratch,
    logFolder: scratch,
    command,
    variables: {},
    async withFiles(others, work) {
      for (const [path, text] of others) write(path, text);
      try {
        return await work();
      } finally {
        for (const path of others.keys()) write(path, files[path]);
      }
    },
    async runTests(variables = {}) {
      const { failed } = await execa(command, { cwd: folder, shell: true, env: variables, reject: false });
      return { result: failed ? 'failed' : 'passed', log: '' };
    },
  };
}

/** Compares a project of these files with its edited self. A witness comes in words, agreements by name. */
export async function compare(files: Files, edits: Files, command = 'node test.js') {
  const bench = benchOf({ ...files, ...edits }, command);
  const changes = [];
  for (const [path, newText] of Object.entries(edits)) {
    const [language, oldText] = [languageOf(path), files[path]];
    const functions = await changedFunctions(path, language, oldText, newText);
    changes.push({ path, language, oldText, newText, functions });
  }
  const comparison = await javascriptComparer.compare({ bench, proposal: proposalOf(files, edits), changes });
  if ('witness' in comparison) return { folder: bench.folder, witness: describeWitness(comparison.witness) };
  const agreements = Object.fromEntries([...comparison.agreements].map(([{ name }, each]) => [name, each]));
  return { folder: bench.folder, agreements };
}
