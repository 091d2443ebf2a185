import { languageOf } from '../../analysis/languages/languages.ts';
import { measure } from '../../analysis/metrics/measure.ts';
import { withTree } from '../../analysis/parsing/parser.ts';
import type { Problem } from '../problem.ts';
import { type ChangedFile, linesOf } from '../proposal.ts';
import type { Guard } from './guard.ts';
import { addedLines, lineAt, removedLines } from './line-changes.ts';
import { isOwnCode } from './own-code.ts';

/** `stop` has no use but debugging. `print` may be the program's job. */
type Kind = 'stop' | 'print';
type Signs = Partial<Record<Kind, RegExp>>;

const JAVASCRIPT: Signs = {
  stop: /(?<![.\w$])debugger(?=\s*(;|}|$))/gm,
  print: /(?<![.\w$])console\.(log|debug|info|dir|table|trace|time|timeEnd|count)(?=\s*\()/g,
};
const SIGNS: Record<string, Signs> = {
  javascript: JAVASCRIPT,
  typescript: JAVASCRIPT,
  tsx: JAVASCRIPT,
  python: {
    stop: /(?<![.\w]|def )breakpoint(?=\()|\b(i?pdb|pudb)\.set_trace\b/g,
    print: /(?<![.\w]|def )(pprint\.pprint|p?print)(?=\((?!.*\bfile\s*=(?!\s*sys\.std)))/g,
  },
  go: {
    stop: /\b(spew\.Dump|runtime\.Breakpoint)(?=\()/g,
    print: /(?<![.\w]|func |\) )(fmt\.Print(f|ln)?|print(ln)?)(?=\()/g,
  },
  rust: { stop: /\bdbg!/g, print: /\be?print(ln)?!/g },
  java: { stop: /\bThread\.dumpStack\b/g, print: /\bSystem\.(out|err)\.print\w*|\bprintStackTrace(?=\(\))/g },
  ruby: {
    stop: /\bbinding\.(pry|irb|break)\b|(?<![.\w:])byebug\b/g,
    print: /(?<=^[ \t]*)(puts|pp)\b(?! *=)/gm,
  },
  php: { stop: /(?<![>:$\w]|function )(var_dump|dd|xdebug_break)(?=\()/g },
  'c-sharp': { stop: /\bDebugger\.(Break|Launch)\b/g, print: /\bConsole\.Write(Line)?\b/g },
};
const PROGRAM_PATH: RegExp =
  /(^|\/)(bin|cli|cmd|commands?|scripts?|tools|tasks|examples?|samples?|demos?|tutorials?|docs?|bench\w*|perf)\/|(^|[/._-])(_*main_*|cli|build|setup|log(ger|ging)?|report(er)?|print(er)?|output|console|examples?|gulpfile)[._-][^/]*$/i;
const PROGRAM_TEXT: RegExp =
  /^#!\/|^package main\b|^func Example|__name__ *== *.__main__|\b(fn|void) main\(/m;
const SAYS_DEBUG: RegExp = /['"`]\W*(DEBUG|DBG|XXX|HERE|(got )?here\W*\d*['"`])/;

interface Use {
  file: string;
  line: number;
  kind: Kind;
  call: string;
}

function signsOf(path: string): [Kind, RegExp][] {
  return Object.entries(SIGNS[languageOf(path)?.grammar ?? ''] ?? {}) as [Kind, RegExp][];
}

function hasSign({ file, text }: { file: string; text: string }): boolean {
  return signsOf(file).some(([, sign]) => text.search(sign) >= 0);
}

/** Those in code, and not in a comment or a string. `undefined` where the tree cannot tell. */
async function usesIn(file: string, text: string = ''): Promise<Use[] | undefined> {
  const language = languageOf(file);
  if (!language) return undefined;
  return withTree(language.grammar, file, text, ({ root }) => {
    if (root.hasError) return undefined;
    const quoted = measure(root, language).spans.filter(
      ({ kind }) => kind === 'comment' || kind === 'string',
    );
    return signsOf(file).flatMap(([kind, sign]) =>
      [...text.matchAll(sign)]
        .filter(({ index }) => !quoted.some(({ start, end }) => index >= start && index < end))
        .map(({ 0: call, index }) => ({ file, line: lineAt(text, index), kind, call })),
    );
  });
}

interface Balance {
  came: Use[];
  went: Use[];
  /** Those that came, where printing is not the file's job. */
  suspect: Use[];
}

async function balanceOf({ path, oldText, newText = '', added, removed }: ChangedFile): Promise<Balance[]> {
  const [before, after] = [await usesIn(path, oldText), await usesIn(path, newText)];
  if (!before || !after) return [];
  const prints =
    PROGRAM_PATH.test(path) || PROGRAM_TEXT.test(newText) || before.some(({ kind }) => kind === 'print');
  const lines = linesOf(newText);
  const came = after.filter(({ line }) => added.includes(line));
  const suspect = came.filter(
    ({ kind, line }) => kind === 'stop' || !prints || SAYS_DEBUG.test(lines[line - 1] ?? ''),
  );
  return [{ came, suspect, went: before.filter(({ line }) => removed.includes(line)) }];
}

function problemOf({ file, line, call }: Use): Problem {
  return {
    code: 'debug-leftover',
    file,
    line,
    message: `${file}:${line} adds \`${call}\`, which looks left over from debugging.`,
    mend: 'Remove it.',
  };
}

/** Only a gain counts, so a call that moved or was reworded passes. */
export const debugLeftovers: Guard = async (proposal) => {
  const files = proposal.files.filter(isOwnCode);
  if (!files.flatMap(addedLines).some(hasSign)) return [];
  const balances: Balance[] = [];
  for (const file of files)
    if ([...addedLines(file), ...removedLines(file)].some(hasSign)) balances.push(...(await balanceOf(file)));
  return (['stop', 'print'] as const).flatMap((kind) => {
    const all = (part: keyof Balance): Use[] =>
      balances.flatMap((each) => each[part]).filter((use) => use.kind === kind);
    return all('came').length > all('went').length ? all('suspect').map(problemOf) : [];
  });
};
