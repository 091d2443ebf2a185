import { expect } from 'vitest';
import { runGuards } from '../../../mcp-server/src/gate/guards/guards.ts';
import { type Files, proposalOf } from '../evidence/proposals.ts';

export type { Files };

export interface Extras {
  /** Git's modes before and after, by path. */
  modes?: Record<string, [string, string]>;
  [field: string]: unknown;
}

export function changeOf(files: Files, edits: Files, { modes = {}, ...fields }: Extras = {}) {
  const proposal = proposalOf(files, edits);
  const entry = (path: string, text: string | undefined, side: number) => ({
    path,
    id: text ?? '',
    mode: modes[path]?.[side] ?? (text === undefined ? '000000' : '100644'),
  });
  const changed = proposal.files.map((file) => ({
    ...file,
    before: entry(file.path, file.oldText, 0),
    after: entry(file.path, file.newText, 1),
  }));
  const diffstat = { files: changed.length, insertions: 0, deletions: 0 };
  return { ...proposal, files: changed, diffstat, target: [], settings: {}, ...fields };
}

/** Each problem as `code file:line`, in brackets where it only asks for a person. */
export async function found(guard: string, files: Files, edits: Files, extras?: Extras) {
  return (await runGuards(changeOf(files, edits, extras), [guard])).map((problem) => {
    const { code, file, line, message, mend, needsPerson } = problem;
    expect(message).toContain(file);
    expect(mend).toMatch(/\w\.$/);
    return needsPerson ? `(${code} ${file}:${line})` : `${code} ${file}:${line}`;
  });
}

export function lines(count: number, line: (at: number) => string) {
  return Array.from({ length: count }, (_, at) => `${line(at)}\n`).join('');
}

export type Case = [name: string, files: Files, edits: Files, expected: string[], extras?: Extras];

export function judgedBy(guard: string) {
  return async (...[, files, edits, expected, extras]: Case) =>
    expect(await found(guard, files, edits, extras)).toEqual(expected);
}
