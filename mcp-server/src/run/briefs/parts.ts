import { describeProblem, type Problem } from '../../gate/problem.ts';
import { statOf } from '../../system/files.ts';
import { MEGABYTE, readText } from '../../system/text.ts';
import { clip, oneLine } from '../../system/wording.ts';

const ITEMS_LISTED = 100;

type Part = string | false | undefined;

export function section(title: string, ...lines: Part[]): string {
  const body = lines.filter(Boolean).join('\n\n');
  return body && `## ${title}\n\n${body}`;
}

export function joined(...parts: Part[]): string {
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

/** A fence that nothing inside can close. */
export function fenced(text: string, language: string = ''): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${language}\n${text.trimEnd()}\n${fence}`;
}

export function bullets(items: string[]): string {
  const more = items.length > ITEMS_LISTED ? [`and ${items.length - ITEMS_LISTED} more`] : [];
  return [...items.slice(0, ITEMS_LISTED), ...more].map((item) => `- ${oneLine(item)}`).join('\n');
}

/** The start of the diff in `file`, and where the rest is. */
export function fencedDiff(file: string, maxBytes: number): string | undefined {
  const diff = (statOf(file)?.size ?? 0) > 10 * MEGABYTE ? `It is in ${file}` : readText(file);
  return diff && fenced(clip(diff, maxBytes, `\n… the rest is in ${file}`), 'diff');
}

export function problemParts(problems: Problem[]): Part[] {
  return problems.flatMap((problem) => [
    `- ${describeProblem(problem)}`,
    problem.output && fenced(problem.output),
    problem.log && `Full output: ${problem.log}`,
  ]);
}
