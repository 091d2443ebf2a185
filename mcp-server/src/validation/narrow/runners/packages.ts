import { posix } from 'node:path';
import { quote } from '../../detect/shell.ts';
import type { Word } from '../steps.ts';
import { type Runner, withFiles } from './runner.ts';

/** Go and Cargo run whole packages. */
export const PACKAGE_RUNNERS: Runner[] = [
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
];
