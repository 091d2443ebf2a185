import { runGuards } from '../../../../mcp-server/src/gate/guards/guards.ts';
import { type Files, proposalOf } from '../../evidence/proposals.ts';

const ON_TESTS = 'tests examples test-data config suppressions hard-coding test-detection early-exit'.split(
  ' ',
);

/** For each file: its whole new text, `undefined` to remove it, or pairs of old and new text. */
export type Edits = Record<string, string | undefined | string[]>;

function replaced(text: string, [from, to, ...rest]: string[]) {
  if (from === undefined) return text;
  if (!text.includes(from)) throw new Error(`The file has no ${from}`);
  return replaced(text.split(from).join(to), rest);
}

export function changeOf(files: Files, edits: Edits) {
  const texts = Object.entries(edits).map(([path, edit]) => [
    path,
    Array.isArray(edit) ? replaced(files[path], edit) : edit,
  ]);
  return proposalOf(files, Object.fromEntries(texts));
}

export function problemsOf(files: Files, edits: Edits) {
  return runGuards(changeOf(files, edits), ON_TESTS);
}

/** The codes that the guards on tests give, in brackets where they only hold the change. */
export async function codesFor(files: Files, edits: Edits) {
  const problems = await problemsOf(files, edits);
  return [...new Set(problems.map(({ code, needsPerson }) => (needsPerson ? `(${code})` : code)))].join(' ');
}
