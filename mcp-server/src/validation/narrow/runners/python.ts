import { posix } from 'node:path';
import { quote } from '../../detect/shell.ts';
import { typed } from '../steps.ts';
import { adding, ignoring, type Runner, withFiles } from './runner.ts';

const PYTHON_TEST: RegExp = /(^|\/)(test[^/]*|[^/]*_test)\.py$/;

export const PYTHON_RUNNERS: Runner[] = [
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
];
