// What Ratchet itself costs: its time a commit beside a bare loop of git, its briefs' size, and its hooks' time.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { ratchet, timeBareLoop, timeRatchet } from './loop/commits.mjs';
import { timeHooks } from './loop/hooks.mjs';
import { MIGRATIONS_FOLDER, makeProject } from './loop/project.mjs';

/** @type {(typed: string) => number} */
function wholeNumber(typed) {
  if (/^[1-9]\d*$/.test(typed)) return Number(typed);
  throw new InvalidArgumentError('Give a whole number, 1 or more.');
}

const program = new Command('node scripts/benchmarks/loop.mjs')
  .addOption(new Option('--only <part>', 'run one part').choices(['commits', 'hooks']))
  .addOption(new Option('--migrations <state>', 'run with one of the two').choices(['off', 'on']))
  .option('--files <n,n>', 'sizes of project', (typed) => typed.split(',').map(wholeNumber), [100, 20_000])
  .option('--commits <n>', 'commits in a run', wholeNumber, 20)
  .option('--rounds <n>', 'runs of each kind, whose median counts', wholeNumber, 3)
  .parse();
/** @type {{ only?: string, migrations?: string, files: number[], commits: number, rounds: number }} */
const { only, migrations, files, commits, rounds } = program.opts();
if (commits > Math.min(...files))
  program.error('Each commit takes a file: lower --commits or raise --files.');

const folder = mkdtempSync(join(tmpdir(), 'ratchet-loop-'));
const env = {
  ...process.env,
  XDG_DATA_HOME: join(folder, 'data'),
  GIT_CONFIG_GLOBAL: '/dev/null',
  // With this set, every start of Node parses certificates first, which can take longer than all of a hook.
  NODE_EXTRA_CA_CERTS: undefined,
};

/** @type {(values: number[]) => number} */
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;

/** @type {(...cells: (string | number)[]) => void} */
const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

/** @type {(caption: string, ...names: string[]) => void} */
function printHead(caption, ...names) {
  console.log(`\n${caption}\n`);
  printRow(...names);
  printRow(...names.map(() => '---'));
}

/** @type {(size: number) => void} */
function printCommits(size) {
  const place = { cwd: join(folder, String(size)), env };
  const reset = makeProject(place.cwd, size, env);
  /** @type {number[]} */
  const bare = [];
  /** @type {Map<string, ReturnType<typeof timeRatchet>[]>} */
  const runs = new Map((migrations ? [migrations] : ['off', 'on']).map((state) => [state, []]));
  for (let round = 0; round < rounds; round++) {
    reset();
    bare.push(timeBareLoop(place, commits));
    for (const [state, timed] of runs) {
      rmSync(env.XDG_DATA_HOME, { recursive: true, force: true });
      reset();
      if (state === 'on') ratchet(place, 'init', '--live-migrations-dir', MIGRATIONS_FOLDER);
      timed.push(timeRatchet(place, commits));
    }
  }
  for (const [state, timed] of runs) {
    const [ms, between] = [median(timed.map((run) => run.ms)), median(timed.flatMap((run) => run.gaps))];
    const brief = median(timed.flatMap((run) => run.briefs)) / 1000;
    const beside = [ms, between].flatMap((time) => [time.toFixed(0), (time / median(bare)).toFixed(1)]);
    printRow(size, state, median(bare).toFixed(1), ...beside, brief.toFixed(1));
  }
}

function printHooks() {
  const place = { cwd: join(folder, 'hooks'), env };
  makeProject(place.cwd, 1, env);
  printHead('With no run open.', 'Hook', 'Median ms');
  for (const [name, times] of timeHooks(place)) printRow(name, median(times).toFixed(0));
}

try {
  const git = execFileSync('git', ['--version'], { encoding: 'utf8' }).trim();
  const load = loadavg()[0]?.toFixed(1);
  console.log(`${cpus().length} x ${cpus()[0]?.model}, load ${load}, Node ${process.version}, ${git}`);
  if (only !== 'hooks') {
    // The launcher builds the engine once, which is no part of a run.
    ratchet({ cwd: folder, env }, '--version');
    printHead(
      `Milliseconds a commit, over ${commits} commits; rounds: ${rounds}. Ratchet starts with no scan in its cache, no evidence and no reviewer.`,
      ...['Files', 'Migrations', 'Bare loop', 'Ratchet, with start-up', 'Ratio'],
      ...['From commit to commit', 'Ratio', 'Brief, KB'],
    );
    for (const size of files) printCommits(size);
  }
  if (only !== 'commits') printHooks();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
