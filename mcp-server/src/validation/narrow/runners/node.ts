import picomatch from 'picomatch';
import { quote } from '../../detect/shell.ts';
import { typed, type Word } from '../steps.ts';
import { adding, ignoring, type Runner, type Selection, withFiles } from './runner.ts';

const SCRIPT: RegExp = /\.[cm]?[jt]sx?$/;
const SPEC: RegExp = /[._-](test|spec)\.[cm]?[jt]sx?$|(^|\/)__tests__\//;

/** The arguments that name tests: those that follow no option, or one that is known to take no value. */
function split(args: Word[], flags: RegExp): { options: string[]; named: string[] } {
  const isNamed = ({ value }: Word, at: number): boolean => {
    const previous = args[at - 1]?.value ?? '';
    const isValue = previous.startsWith('-') && !previous.includes('=') && !flags.test(previous);
    return !value.startsWith('-') && !isValue;
  };
  return {
    options: typed(args.filter((word, at) => !isNamed(word, at))),
    named: args.filter(isNamed).map(({ value }) => value.replace(/^\.\/|\/$/g, '')),
  };
}

function within(named: string[]): (path: string) => boolean {
  const matches = picomatch(named.filter(Boolean).flatMap((name) => [name, `${name}/**`]));
  return (path) => named.length === 0 || named.includes('.') || matches(path);
}

/** Vitest and Jest take filters, which choose among the files that their settings allow. */
function filtered(
  args: Word[],
  { reaching }: Selection,
  spell?: (path: string) => string,
): string[] | undefined {
  const { options, named } = split(
    args,
    /^--(run|ci|coverage|verbose|silent|runInBand|passWithNoTests|globals|forceExit)$|^-i$/,
  );
  if (options.some((option) => /^--(root|dir|rootDir|testPathPatterns?)\b/.test(option))) return undefined;
  const files = reaching.filter(
    (path) => SCRIPT.test(path) && (named.length === 0 || named.some((name) => path.includes(name))),
  );
  // Files first, since an option that takes a list would swallow them.
  const chosen = files.some((path) => SPEC.test(path)) ? withFiles([], files, spell) : undefined;
  return chosen && [...chosen, ...options];
}

export const NODE_RUNNERS: Runner[] = [
  {
    start: /^vitest( run)?(?= |$)(?! (related|bench|watch))/,
    narrow: (args, selection) => filtered(args, selection),
    hurry: adding('--bail=1', /^--(coverage|typecheck|bail=\d+)$/),
  },
  {
    start: /^jest(?= |$)/,
    narrow: (args, selection) =>
      filtered(args, selection, (path) => quote(`/${path.replace(/[\\^$*+?()[\]{}|]/g, '\\$&')}`)),
    hurry: (args, stopsEarly) => [
      ...args.filter((arg) => arg !== '--coverage'),
      '--coverage=false',
      ...(stopsEarly ? ['--bail'] : []),
    ],
  },
  {
    start: /^_?mocha(?= |$)/,
    narrow: (args, { others }) =>
      ignoring(
        args,
        others.filter((path) => SCRIPT.test(path)),
        '--ignore=',
      ),
    hurry: adding('--bail', /^--bail$/),
  },
  {
    start: /^tape(?= |$)/,
    narrow(args, { reaching }): string[] | undefined {
      const { options, named } = split(args, /^--strict$/);
      return named.length > 0 ? withFiles(options, reaching.filter(within(named))) : undefined;
    },
  },
  {
    start: /^(node|tsx)(?=( \S+)* --test( |$))/,
    narrow(args, { reaching }): string[] | undefined {
      const { options, named } = split(
        args,
        /^--(test|test-only|experimental-[\w-]+|no-[\w-]+|enable-source-maps)$/,
      );
      const isFound =
        named.length > 0
          ? within(named)
          : picomatch(['**/test/**/*.?(c|m)js', '**/{test,test-*,*[._-]test}.?(c|m)js']);
      return withFiles(
        options,
        reaching.filter((path) => SCRIPT.test(path) && isFound(path)),
      );
    },
  },
];
