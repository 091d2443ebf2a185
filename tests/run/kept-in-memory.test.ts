import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCodebase } from '../../mcp-server/src/analysis/reading/read-codebase.ts';
import { newScanMemory } from '../../mcp-server/src/analysis/reading/scan-memory.ts';
import { scanCodebase } from '../../mcp-server/src/analysis/scan/scan.ts';
import { openRepository } from '../../mcp-server/src/git/repository.ts';
import { readStatus, readStatusFor } from '../../mcp-server/src/git/status.ts';
import { readState, writeState } from '../../mcp-server/src/run/run-files.ts';
import { initialState } from '../../mcp-server/src/run/state.ts';
import { findUnwanted } from '../../mcp-server/src/targets/unwanted.ts';
import { makeProject, SESSION, TOKEN } from '../support/project.ts';

const quiet = () => {};

test('a scan that remembers the last one gives what a fresh one does, after each edit', async () => {
  const project = makeProject();
  const files = new Set();
  const memory = newScanMemory();
  const edits = [
    {
      'package.json': '{"main": "lib/index.ts"}',
      'lib/index.ts':
        "import { one } from './all';\nimport { Shape } from '@/shape';\nexport const x: Shape = one;\n",
      'lib/all.ts': "export * from './one';\n",
      'lib/one.ts': 'export const one = 1;\nexport const two = 2;\n',
      'lib/shape.ts': 'export class Shape {}\n',
      'tsconfig.json': '{}',
    },
    { 'tsconfig.json': '{"compilerOptions": {"paths": {"@/*": ["./lib/*"]}}}' },
    { 'lib/shape.ts': 'export interface Shape {}\n' },
    {
      'lib/one.ts': 'export const one = 1;\nexport const ten = 2;\n',
      'lib/all.ts': "export * from './one';\nimport './later';\n",
    },
    { 'lib/later.ts': "import './all';\n" },
  ];
  const seen = new Set();
  for (const edit of edits) {
    for (const [path, text] of Object.entries(edit)) {
      project.write(path, text);
      files.add(path);
    }
    const options = { root: project.root, files: [...files], isOwn: () => true, notify: quiet };
    const kept = await readCodebase({ ...options, memory, cacheFolder: join(project.root, '.git/kept') });
    const fresh = await readCodebase({
      ...options,
      cacheFolder: join(project.root, `.git/fresh${seen.size}`),
    });
    expect(kept.dependencies).toEqual(fresh.dependencies);
    expect(scanCodebase(kept, { mode: 'full' })).toEqual(scanCodebase(fresh, { mode: 'full' }));
    for (const path of files)
      expect(kept.deadCode((each) => each === path)).toEqual(
        fresh.deadCode().filter(({ file }) => file === path),
      );
    seen.add(JSON.stringify([[...kept.dependencies], kept.deadCode()]));
  }
  expect(seen.size).toBe(edits.length);
});

test('a new attribute or ignore rule counts at once', async () => {
  const project = makeProject();
  const repo = await openRepository(project.root);
  const why = async () => (await findUnwanted(repo, [TOKEN])).why(TOKEN);
  expect(await why()).toBeUndefined();
  project.write('src/.gitattributes', '* linguist-generated\n');
  expect(await why()).toBe('generated');
  project.write('.git/info/exclude', 'auth/\n');
  expect(await why()).toBe('ignored');
});

test("a run's state is what its file holds, whoever wrote it, and not what a call left unsaved", () => {
  const folder = join(makeProject().root, '.git');
  const file = join(folder, 'state.json');
  const visit = { target: 'a', files: [], outcome: 'committed', attempts: 1 };
  writeState(folder, { ...initialState(), visits: [visit] });
  const unsaved = readState(folder, quiet);
  unsaved.visits.pop();
  unsaved.notices.push('lost');
  const saved = readState(folder, quiet);
  expect(saved).toMatchObject({ visits: [visit], notices: [] });

  writeFileSync(file, readFileSync(file, 'utf8').replace('"a"', '"b"'));
  expect(readState(folder, quiet).visits).toEqual([{ ...visit, target: 'b' }]);
  writeState(folder, saved);
  expect(JSON.parse(readFileSync(file, 'utf8')).visits).toEqual([visit]);
});

test('the status of a few paths sees a conflict that has begun elsewhere', async () => {
  const project = makeProject();
  const repo = await openRepository(project.root);
  const earlier = await readStatus(repo);
  project.append(TOKEN, '// mine');
  project.append(SESSION, '// theirs');
  expect((await readStatusFor(repo, [TOKEN], earlier)).changes.map(({ path }) => path)).toEqual([TOKEN]);
  project.git('stash', 'push', SESSION);
  project.append(SESSION, '// other');
  project.git('add', SESSION);
  expect(() => project.git('stash', 'pop')).toThrow();
  expect((await readStatusFor(repo, [TOKEN], earlier)).underWay).toBe('conflict resolution');
});
