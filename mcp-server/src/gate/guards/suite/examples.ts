import { wordsOf } from '../../../analysis/modules/shared/words.ts';
import type { Problem } from '../../problem.ts';
import { type ChangedFile, linesOf } from '../../proposal.ts';
import type { Guard } from '../guard.ts';
import { type CodeChange, readCodeChange } from './comparing/code-change.ts';
import { quoted } from './comparing/findings.ts';
import { beyond } from './newcomers.ts';
import { squeezed } from './reading/syntax.ts';
import { firstFew } from './report.ts';

/** A test that is written in a comment or a docstring. */
interface Example {
  file: string;
  line: number;
  text: string;
  key: string;
}

const READERS: [RegExp, RegExp][] = [
  // A prompt, its continuation, and what it prints.
  [/\.py$/, /^[ \t]*(?:[ru]?"""|''')?>>> (?!\s*(?:from|import)\b).*(?:\n(?![ \t]*(?:>>>|"""|'''|$)).*)*/gm],
  [/_test\.go$/, /^[ \t]*\/\/ ?(?:Unordered o|O)utput:.*(?:\n[ \t]*\/\/.*)*/gm],
  [/\.rs$/, /^[ \t]*\/\/[/!][ \t#]*assert\w*!(?:[^;\n]|\n[ \t]*\/\/[/!](?!\s*```))*/gm],
];
const RUST_BLOCK_NOT_RUN: RegExp =
  /^[ \t]*\/\/[/!] *```[\w, ]*\b(ignore|no_run|text|compile_fail|should_panic)\b.*\n(?:(?!.*```).*\n)*/gm;

function examplesIn(file: string, content: string | undefined): Example[] {
  const pattern = READERS.find(([name]) => name.test(file))?.[1];
  if (!pattern || !content) return [];
  const whole = linesOf(content).join('\n');
  const run = whole.replace(RUST_BLOCK_NOT_RUN, (block) => block.replace(/.+/g, ''));
  return [...run.matchAll(pattern)]
    .filter(([text]) => !/doctest:.*\+SKIP/.test(text))
    .map(({ 0: found, index }) => {
      const text = found.replace(/^[ \t]*(\/\/[/!]?|\.\.\. |[ru]?""")|"""\s*$/gm, '').trim();
      return {
        file,
        line: run.slice(0, index).split('\n').length,
        text,
        key: squeezed(text).replaceAll("'", '"'),
      };
    });
}

function withoutRenamed({ text }: Example, names: Set<string>): string {
  return squeezed(text.replace(/\w+/g, (word) => (names.has(word) ? '_' : word))).replaceAll("'", '"');
}

function problemOf({ file, line, text }: Example, code: CodeChange, all: Example[]): Problem[] {
  const words = wordsOf(text);
  const isSetUp = file.endsWith('.py') && !text.includes('\n');
  const unsure =
    isSetUp ||
    words.some((word) => code.left.has(word) || code.resigned.has(word)) ||
    all.some((each) => each.text === text);
  return [
    {
      code: 'example-changed',
      file,
      line,
      message: `${file}:${line} held the runnable example ${quoted(text)}, which is now changed, skipped or gone.`,
      mend: 'Such examples are tests. Put it back as it was.',
      ...(unsure && { needsPerson: true }),
    },
  ];
}

/** Doctests in Python and Rust, and the output of Go's examples, stay. */
export const examples: Guard = async ({ files }) => {
  const all = (side: (file: ChangedFile) => string | undefined): Example[] =>
    files.flatMap((file) => examplesIn(file.path, side(file)));
  const [before, after] = [all(({ oldText }) => oldText), all(({ newText }) => newText)];
  const lost = beyond(after, before);
  if (lost.length === 0) return [];
  const code = await readCodeChange(files);
  const names = new Set([...code.left, ...code.arrived]);
  const renamed = (each: Example): Example => ({ ...each, key: withoutRenamed(each, names) });
  const unexplained = beyond(beyond(before, after).map(renamed), lost.map(renamed));
  return firstFew(unexplained.flatMap((example) => problemOf(example, code, after)));
};
