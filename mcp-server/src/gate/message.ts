import { posix } from 'node:path';
import { oneLine } from '../system/wording.ts';

const DEFAULT_PREFIX = 'refactor';
export const RUN_TRAILER = 'Ratchet-Run';
/** What commitlint allows by default, for a subject and for any other line. */
const LINE_LENGTH = 100;
const SAYS_NOTHING: string[] = ['.', 'src', 'lib', 'source', 'app', 'pkg', 'internal'];

export interface MessageParts {
  prefix?: string;
  /** Stands whole in the subject, in place of the summary, since people and programs search for it. */
  name?: string;
  summary: string;
  why: string;
  files: string[];
  trailers: Record<string, string>;
}

/** The name of the folder that holds every file, where it says something. */
function scopeOf(files: string[]): string | undefined {
  let folder = posix.dirname(files[0] ?? '');
  while (folder !== '.' && !files.every((file) => file.startsWith(`${folder}/`)))
    folder = posix.dirname(folder);
  const name = posix.basename(folder);
  return /^[\w.-]{1,24}$/.test(name) && !SAYS_NOTHING.includes(name) ? name : undefined;
}

/** Later lines are indented, which git reads as one trailer going on, never as a new one. */
export function folded(text: string): string {
  const lines: string[] = [];
  for (const word of oneLine(text).split(' ')) {
    const last = lines.at(-1);
    if (last === undefined) lines.push(word);
    else if (last.length + word.length < LINE_LENGTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(`  ${word}`);
  }
  return lines.join('\n');
}

/** Each part starts with our words, so none can pose as a trailer. */
export function commitMessage({
  prefix = DEFAULT_PREFIX,
  name,
  summary,
  why,
  files,
  trailers,
}: MessageParts): string {
  const lead = oneLine(prefix).replace(/:$/, '');
  const scope = lead === DEFAULT_PREFIX ? scopeOf(files) : undefined;
  const what = oneLine(summary).replace(/^refactor(\([^)]*\))?: +/i, '');
  const subject = [...`${lead}${scope ? `(${scope})` : ''}: ${what}`];
  const fits = subject.length <= LINE_LENGTH;
  const cut = fits ? subject.join('') : `${subject.slice(0, LINE_LENGTH - 1).join('')}…`;
  const paragraphs = [
    name ? `${lead}: ${oneLine(name)}` : cut,
    ...(fits && !name ? [] : [folded(`What: ${what}`)]),
    folded(`Why: ${why}`),
    Object.entries(trailers)
      .map(([key, value]) => folded(`${key}: ${value}`))
      .join('\n'),
  ];
  return `${paragraphs.join('\n\n')}\n`;
}
