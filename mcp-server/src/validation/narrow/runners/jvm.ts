import { typed } from '../steps.ts';
import { MOST_FILES, type Runner, type Selection } from './runner.ts';

const JVM_TEST: RegExp = /(?:^|\/)(Test\w*|\w*(?:Tests?|TestCase))\.java$/;

function classes({ reaching }: Selection): string[] {
  return [...new Set(reaching.flatMap((path) => JVM_TEST.exec(path)?.[1] ?? []))].slice(0, MOST_FILES);
}

export const JVM_RUNNERS: Runner[] = [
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
