import { posix } from 'node:path';
import { quote } from '../detect/shell.ts';
import { JVM_RUNNERS } from './runners/jvm.ts';
import { NODE_RUNNERS } from './runners/node.ts';
import { PACKAGE_RUNNERS } from './runners/packages.ts';
import { PYTHON_RUNNERS } from './runners/python.ts';
import type { Runner, Selection } from './runners/runner.ts';
import { type Step, stepsOf, typed, type Word } from './steps.ts';

const RUNNERS: Runner[] = [...NODE_RUNNERS, ...PYTHON_RUNNERS, ...PACKAGE_RUNNERS, ...JVM_RUNNERS];
const DEEPEST_SCRIPT = 6;
/** What stands before the program: settings, and programs that start others. */
const LAUNCHER: RegExp =
  /^(\w+=\S*|env|cross-env|npx( --no(-install)?| --)*|npm exec( --no)?( --)?|(pnpm|yarn) exec|bunx|(uv|poetry|pdm|pipenv|hatch) run( --[\w-]+)*|bundle exec) /;
const COVERAGE: RegExp = /^(c8|nyc)( --(100|all|check-coverage|[\w-]+=\S+))* (?!-|report|check-coverage)/;
const CHECKER: RegExp =
  /^(eslint|tslint|biome|oxlint|prettier|standard|semistandard|xo|jshint|stylelint|markdownlint\S*|knip|publint|attw|tsd|tstyche|dtslint|(vue-)?tsc .*--noEmit|(c8|nyc) (report|check-coverage)|npm audit|(python[\d.]* -m )?(mypy|pyright|flake8|ruff|pylint|black|isort|pyflakes|pycodestyle)|go vet|gofmt|golangci-lint|staticcheck|cargo (clippy|fmt|check)|mvnw?( -\S+)* (spotless|checkstyle):check$|gradlew?( -\S+)*( (checkstyle|spotless|ktlint|detekt|pmd)\w*)+$)( |$)/;
const CHECKING_SCRIPT: RegExp =
  /^(lint|format|prettier|type-?check|check[:-]types|types:check|test:(types|typescript|lint))(:|$)/;
const SCRIPT_CALL: RegExp =
  /^(?:npm (?:run(?:-script)? |(?=t(?:est)?\b))|(?:pnpm|yarn)(?: run)? |bun run |node --run )([\w:.-]+)(?: --(?= |$)|$| (?=-s$|--silent$))/;

export interface Narrowing {
  /** A file's text, by path from the root. */
  text(path: string): string | undefined;
  /** By path from the root. Without it, every test runs. */
  tests?: Pick<Selection, 'reaching' | 'others'>;
  /** Whether the first failure may end the run, as it may not where some tests are known to fail. */
  stopsEarly: boolean;
}

/** The words as one text to match, with each program known by its bare name. */
function spoken(words: Word[]): string {
  return words
    .map(({ value }, at) =>
      (at === 0 && !value.includes('=') ? posix.basename(value) : value).replace(/\s/g, '_'),
    )
    .join(' ');
}

function wordsIn(match: string): number {
  return match.trim().split(' ').length;
}

function scriptsIn(folder: string, { text }: Narrowing): Record<string, unknown> {
  try {
    return Object(JSON.parse(text(posix.join(folder, 'package.json')) ?? '').scripts);
  } catch {
    return {};
  }
}

function selectionIn(folder: string, { tests, text }: Narrowing): Selection | undefined {
  const inner = (paths: string[]): string[] =>
    paths.map((path) => posix.relative(`/${folder}`, `/${path}`)).filter((path) => !path.startsWith('../'));
  const crateOf = (path: string): string | undefined => {
    const manifest = text(posix.join(folder, posix.dirname(path), 'Cargo.toml'));
    if (manifest !== undefined) return /^\[package\][^[]*?^name\s*=\s*"([^"]+)"/ms.exec(manifest)?.[1];
    return path.includes('/') ? crateOf(posix.dirname(path)) : undefined;
  };
  return tests && { reaching: inner(tests.reaching), others: inner(tests.others), crateOf };
}

/** A package's script with its hooks, as its package manager would run them. */
function inlined(
  name: string,
  args: Word[],
  folder: string,
  narrowing: Narrowing,
  depth: number,
): string | undefined {
  const scripts = scriptsIn(folder, narrowing);
  if (typeof scripts[name] !== 'string' || depth > DEEPEST_SCRIPT) return undefined;
  const lines = [scripts[`pre${name}`], [scripts[name], ...typed(args)].join(' '), scripts[`post${name}`]];
  const kept = lines
    .filter((line) => typeof line === 'string')
    .map((line) => narrowLine(line, folder, narrowing, depth + 1) ?? `sh -c ${quote(line)}`)
    .filter(Boolean);
  if (kept.length === 0) return '';
  const ups = folder === '.' ? [''] : ['', ...folder.split('/').map((_, at) => '/..'.repeat(at + 1))];
  const path = ups.map((up) => `$PWD${up}/node_modules/.bin`).join(':');
  return `(export PATH="${path}:$PATH" && ${kept.map((line) => (/^cd |&& cd /.test(line) ? `(${line})` : line)).join(' && ')})`;
}

/** Empty for a step that is dropped. A step that is not known stays, since the tests may need it. */
function narrowProgram(words: Word[], folder: string, narrowing: Narrowing, depth: number): string {
  const text = spoken(words);
  const [launcher, coverage] = [LAUNCHER.exec(text)?.[0], COVERAGE.exec(text)?.[0]];
  if (coverage) return narrowProgram(words.slice(wordsIn(coverage)), folder, narrowing, depth);
  if (launcher) {
    const rest = words.slice(wordsIn(launcher));
    const inner = narrowProgram(rest, folder, narrowing, depth);
    // Only a program can follow a launcher, and no group.
    return (
      inner &&
      [
        ...typed(words.slice(0, wordsIn(launcher))),
        inner.startsWith('(') ? `sh -c ${quote(inner)}` : inner,
      ].join(' ')
    );
  }
  if (CHECKER.test(text)) return '';
  const [call, script] = SCRIPT_CALL.exec(text) ?? [];
  if (call && script) {
    if (CHECKING_SCRIPT.test(script)) return '';
    const args = call.endsWith('--') ? words.slice(wordsIn(call)) : [];
    return (
      inlined(script === 't' ? 'test' : script, args, folder, narrowing, depth) ?? typed(words).join(' ')
    );
  }
  return narrowRunner(words, folder, narrowing);
}

/** A program that is no known runner keeps its arguments. */
function narrowRunner(words: Word[], folder: string, narrowing: Narrowing): string {
  const text = spoken(words);
  const runner = RUNNERS.find(({ start }) => start.test(text));
  const length = runner ? wordsIn(runner.start.exec(text)?.[0] ?? '') : words.length;
  const [args, selection] = [words.slice(length), selectionIn(folder, narrowing)];
  const chosen = (selection && runner?.narrow(args, selection)) ?? typed(args);
  return [
    ...typed(words.slice(0, length)),
    ...(runner?.hurry?.(chosen, narrowing.stopsEarly) ?? chosen),
  ].join(' ');
}

function narrowSteps(steps: Step[], start: string, narrowing: Narrowing, depth: number): string {
  let folder = start;
  const kept = steps
    .map((step) => {
      if ('group' in step) return narrowSteps(step.group, folder, narrowing, depth).replace(/^.+$/, '( $& )');
      if (step.words[0]?.value === 'cd') folder = posix.join(folder, step.words[1]?.value ?? '.');
      return narrowProgram(step.words, folder, narrowing, depth);
    })
    .filter(Boolean);
  return kept.every((step) => step.startsWith('cd ')) ? '' : kept.join(' && ');
}

function narrowLine(line: string, folder: string, narrowing: Narrowing, depth: number): string | undefined {
  const steps = stepsOf(line);
  return steps && narrowSteps(steps, folder, narrowing, depth);
}

/** The validation command without its linters and type checks, and with only the tests that are named. */
export function narrowCommand(command: string, narrowing: Narrowing): string {
  return (process.platform !== 'win32' && narrowLine(command, '.', narrowing, 0)) || command;
}
