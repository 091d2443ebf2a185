import { join } from 'node:path';
import { entriesOf } from '../system/files.ts';
import { readText } from '../system/text.ts';
import { oneLine } from '../system/wording.ts';
import type { Home } from './store.ts';

const SKIPS = '__intentional_skips__';

export interface SkipNote {
  path: string;
  text: string;
}

export function skipNote({ dir }: Home, name: string, target: string, reason: string): SkipNote {
  const text = `# Skipped: ${name}\n\n## Target\n\n${target.trim()}\n\n## Reason\n\n${oneLine(reason)}\n`;
  return { path: `${dir}/${SKIPS}/${name}.md`, text };
}

export function readSkipNotes({ root, dir }: Home): SkipNote[] {
  return entriesOf(join(root, dir, SKIPS))
    .filter((entry) => entry.isFile())
    .map(({ name }) => `${dir}/${SKIPS}/${name}`)
    .map((path) => ({ path, text: readText(join(root, path)) ?? '' }));
}

/** Whether a note, or a plan's target, is about this: each line of the one is a line of the other. */
export function isAbout(text: string, target: string): boolean {
  const linesOf = (each: string): string[] =>
    each
      .split('\n')
      .map((line) =>
        line
          .replaceAll('`', '')
          .replace(/^\s*([-*] |target: )/i, '')
          .trim(),
      )
      .filter(Boolean);
  const lines = new Set(linesOf(text));
  return linesOf(target).every((line) => lines.has(line));
}
