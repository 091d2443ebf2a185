import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { readCodebase } from '../../../mcp-server/src/analysis/reading/read-codebase.ts';
import { changedLines } from '../../../mcp-server/src/gate/proposal.ts';
import { lazily } from '../../../mcp-server/src/system/lazily.ts';

export type Files = Record<string, string | undefined>;

export function sideOf(files: Files) {
  const paths = Object.keys(files).filter((path) => files[path] !== undefined);
  return {
    files: async () => new Set(paths),
    text: async (path: string) => files[path],
    codebase: lazily(() => {
      const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ratchet-')));
      onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
      const root = join(folder, 'project');
      for (const path of paths) {
        mkdirSync(dirname(join(root, path)), { recursive: true });
        writeFileSync(join(root, path), files[path]);
      }
      return readCodebase({
        root,
        files: paths,
        isOwn: () => true,
        cacheFolder: join(folder, 'scan'),
        notify() {},
      });
    }),
  };
}

/** The proposal that applies `edits` to a project of these files. `undefined` removes one. */
export function proposalOf(files: Files, edits: Files) {
  const bytes = (text?: string) => (text === undefined ? undefined : Buffer.from(text));
  return {
    files: Object.entries(edits).map(([path, newText]) => ({
      path,
      before: { path, mode: '100644' },
      after: { path, mode: '100644' },
      oldText: files[path],
      newText,
      oldBytes: bytes(files[path]),
      newBytes: bytes(newText),
      ...changedLines(files[path], newText),
    })),
    before: sideOf(files),
    after: sideOf({ ...files, ...edits }),
  };
}
