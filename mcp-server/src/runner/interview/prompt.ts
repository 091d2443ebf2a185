import matter from 'gray-matter';
import rules from '../../../../skills/taste-interview/references/rules.md?raw';
import skill from '../../../../skills/taste-interview/SKILL.md?raw';
import { bullets, fenced, joined, section } from '../../run/briefs/parts.ts';
import type { ShownTaste } from '../../run/taste/show.ts';
import { clip } from '../../system/wording.ts';
import type { Place } from '../../taste/places.ts';

/** One argument of a command may be 128 KB at most. */
const TASTE_BYTES = 60_000;

export type Mode = 'interview' | 'refine' | 'upgrade';

function quoted(word: string | undefined): string {
  return `'${word?.replaceAll("'", "'\\''")}'`;
}

/** The skill, for a host that may not have the plugin. */
export function interviewPrompt(mode: Mode, { own, scope }: Place, taste: ShownTaste): string {
  const ratchet = [process.execPath, process.argv[1]].map(quoted).join(' ');
  const content = clip(taste.content, TASTE_BYTES, `\n… the rest is in ${taste.path}`);
  return joined(
    matter(skill).content.trim(),
    rules.trim(),
    section(
      'This conversation',
      `The mode is ${mode}, and the scope is ${scope}: do not ask for either. The taste file is ${own}`,
      mode === 'upgrade' && `Ask only about:\n${bullets(taste.missingDimensions)}`,
      taste.problem && `Mend this too: ${taste.problem}`,
      `The taste today:\n${fenced(content, 'markdown')}`,
      `Without Ratchet's tools, \`${ratchet} scan\` is the scan, and on the user's yes you write the file yourself:`,
      [
        '1. Write the whole file.',
        `2. Run \`${ratchet} taste --check ${quoted(own)}\`, and mend what it names. It ends by printing the file's digest.`,
        `3. Write that line, \`sha256:\` and the hex digest, to ${own}.done`,
      ].join('\n'),
      'This conversation is ended two seconds after the write, so say your last words before it.',
    ),
  );
}
