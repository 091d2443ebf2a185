import { posix } from 'node:path';
import picomatch from 'picomatch';
import { pathArgument, quote } from '../detect/shell.ts';
import { typed, type Word } from './steps.ts';

/** Past this many, a list of files would make too long a command. */
const MOST_FILES = 200;
const SCRIPT: RegExp = /\.[cm]?[jt]sx?$/;
const SPEC: RegExp = /[._-](test|spec)\.[cm]?[jt]sx?$|(^|\/)__tests__\//;
const PYTHON_TEST: RegExp = /(^|\/)(test[^/]*|[^/]*_test)\.py$/;
const JVM_TEST: RegExp = /(?:^|\/)(Test\w*|\w*(?:Tests?|TestCase))\.java$/;

/** The project's tests, by path from the folder that the runner starts in. */
export interface Selection {
  reaching: string[];
  others: string[];
  /** The name of the crate that holds a file. */
  crateOf(path: string): string | undefined;
}

export interface Runner {
  /** How a call starts, as one text. */
  start: RegExp;
  /** Arguments that run no test which `args` would not, or `undefined` where it cannot be narrowed. */
  narrow(args: Word[], selection: Selection): string[] | undefined;
  /** Arguments that stop at the first failure, and leave out what checks more than tests do. */
  hurry?(args: string[], stopsEarly: boolean): string[];
}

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

function withFiles(
  options: string[],
  files: string[],
  spell: (path: string) => string = pathArgument,
): string[] | undefined {
  return files.length > 0 && files.length <= MOST_FILES
    ? [...options, ...files.map((file) => spell(file))]
    : undefined;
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

/** Where a file that is named would run even though the settings exclude it, the others are left out instead. */
function ignoring(args: Word[], others: string[], flag: string): string[] | undefined {
  return withFiles(typed(args), others, (path) => `${flag}${quote(path)}`);
}

function adding(flag: string, without: RegExp): Runner['hurry'] {
  return (args, stopsEarly) => [...args.filter((arg) => !without.test(arg)), ...(stopsEarly ? [flag] : [])];
}

function classes({ reaching }: Selection): string[] {
  return [...new Set(reaching.flatMap((path) => JVM_TEST.exec(path)?.[1] ?? []))].slice(0, MOST_FILES);
}

export const RUNNERS: Runner[] = [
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
  {
    start: /^(python[\d.]* -m )?py\.?test(?= |$)/,
    narrow: (args, { others }) =>
      ignoring(
        args,
        others.filter((path) => PYTHON_TEST.test(path)),
        '--ignore=',
      ),
    hurry: adding('-x', /^--(flake8|mypy|pylint|ruff|black|cov-fail-under=\d+)$/),
  },
  {
    start: /^python[\d.]* -m unittest( discover)?(?= |$)/,
    narrow(args, { reaching }): string[] | undefined {
      const files = reaching.filter((path) => /(^|\/)test[^/]*\.py$/.test(path));
      // Patterns choose among what is discovered, whichever folder that starts from.
      const isPlain = !args.some(({ value }) => value === '-k');
      return isPlain
        ? withFiles(typed(args), files, (path) => `-k ${quote(`*${posix.basename(path, '.py')}.*`)}`)
        : undefined;
    },
    hurry: adding('-f', /^-f$/),
  },
  {
    start: /^go test(?= |$)/,
    narrow(args, { reaching }): string[] | undefined {
      if (!args.some(({ value }) => value === './...')) return undefined;
      const tests = reaching.filter(
        (path) => path.endsWith('_test.go') && !/(^|\/)(testdata|[._][^/]*)\//.test(path),
      );
      const packages = withFiles(
        [],
        [...new Set(tests.map((path) => `./${posix.dirname(path)}`.replace(/\/\.$/, '')))],
      );
      return packages && args.flatMap((word) => (word.value === './...' ? packages : [word.typed]));
    },
    hurry: (args, stopsEarly) => ['-vet=off', ...(stopsEarly ? ['-failfast'] : []), ...args],
  },
  {
    start: /^cargo (\+\S+ )?test(?= |$)/,
    narrow(args, { reaching, crateOf }): string[] | undefined {
      const isAll = ({ value }: Word): boolean => value === '--workspace' || value === '--all';
      if (!args.some(isAll) || args.some(({ value }) => value.startsWith('--exclude'))) return undefined;
      const crates = [
        ...new Set(reaching.filter((path) => path.endsWith('.rs')).flatMap((path) => crateOf(path) ?? [])),
      ];
      const chosen = withFiles([], crates, (name) => `-p ${quote(name)}`);
      return chosen && args.flatMap((word) => (isAll(word) ? chosen : [word.typed]));
    },
    hurry: (args, stopsEarly) => args.filter((arg) => !stopsEarly || arg !== '--no-fail-fast'),
  },
  {
    start: /^mvnw?(?=( \S+)* (test|verify|package)( |$))/,
    narrow(args, selection): string[] | undefined {
      const names = classes(selection);
      if (names.length === 0 || args.some(({ value }) => value.startsWith('-Dtest='))) return undefined;
      return [
        ...typed(args),
        `-Dtest=${names.join(',')}`,
        '-Dsurefire.failIfNoSpecifiedTests=false',
        '-DfailIfNoTests=false',
      ];
    },
    hurry: (args) => [
      ...args,
      ...['checkstyle', 'spotless.check', 'pmd', 'spotbugs', 'jacoco'].map((name) => `-D${name}.skip=true`),
    ],
  },
  {
    start: /^gradlew?(?=( \S+)* (\S*:)?test( |$))/,
    narrow(args, selection): string[] | undefined {
      const filters = classes(selection).map((name) => `--tests ${name}`);
      if (filters.length === 0 || args.some(({ value }) => value === '--tests')) return undefined;
      return args.flatMap((word) =>
        /(^|:)test$/.test(word.value) ? [word.typed, ...filters] : [word.typed],
      );
    },
  },
];
