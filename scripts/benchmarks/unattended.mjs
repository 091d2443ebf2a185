// What jobs gain with a slow agent, and what a long run holds on to. Linux only, since it reads /proc.
// Usage: node scripts/benchmarks/unattended.mjs [jobs] [long]
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';

/** @typedef {{ root: string, folder: string, targets: string }} Sample */

const LAUNCHER = fileURLToPath(new URL('../ratchet.mjs', import.meta.url));
const ANSWER = `echo '{"summary": "tidy up", "why": "It was untidy."}'`;
const CHECKS = ['--validation-command', '! grep -rq BROKEN src', '--evidence', 'off'];
const scratch = mkdtempSync(join(tmpdir(), 'ratchet-unattended-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** @type {(files: number, visits: number) => Promise<Sample>} */
async function makeSample(files, visits) {
  const folder = mkdtempSync(join(scratch, 'sample-'));
  const [root, targets] = [join(folder, 'project'), join(folder, 'targets.jsonl')];
  mkdirSync(join(root, 'src'), { recursive: true });
  for (let at = 0; at < files; at++) writeFileSync(join(root, `src/m${at}.js`), `exports.n = ${at};\n`);
  const entries = Array.from({ length: visits }, (_, at) => ({
    description: `Tidy ${at}`,
    files: [`src/m${at % files}.js`],
  }));
  writeFileSync(targets, entries.map((entry) => JSON.stringify(entry)).join('\n'));
  const identity = [
    ['user.name', 'Benchmark'],
    ['user.email', 'benchmark@example.invalid'],
  ];
  for (const args of [
    ['init', '-q'],
    ...identity.map((pair) => ['config', ...pair]),
    ['add', '-A'],
    ['commit', '-qm', 'Import'],
  ])
    await execa('git', args, { cwd: root });
  return { root, folder, targets };
}

/** @type {(sample: Sample, agent: string, flags: string[]) => Promise<{ seconds: number, counts: Record<string, number> }>} */
async function run({ root, folder, targets }, agent, flags) {
  const args = [
    'run',
    '--json',
    '--worktree',
    '--targets',
    targets,
    '--agent-command',
    agent,
    '--max-refactors',
    '0',
  ];
  const env = { XDG_DATA_HOME: join(folder, 'data'), SAMPLE: folder };
  const { stdout, durationMs } = await execa(process.execPath, [LAUNCHER, ...args, ...CHECKS, ...flags], {
    cwd: root,
    env,
    stderr: 'ignore',
  });
  return { seconds: durationMs / 1000, counts: JSON.parse(stdout).counts };
}

async function jobs() {
  const rates = [];
  for (const count of [1, 4]) {
    const agent = `sleep 5; echo '// tidy' >> "$RATCHET_FILES"; ${ANSWER}`;
    const { seconds, counts } = await run(await makeSample(24, 24), agent, ['--jobs', String(count)]);
    rates.push(((counts.commits ?? 0) / seconds) * 60);
    console.log(
      `--jobs ${count}: ${counts.commits} commits in ${seconds.toFixed(1)} s, ${rates.at(-1)?.toFixed(1)} a minute`,
    );
  }
  console.log(`Four jobs land ${((rates[1] ?? 0) / (rates[0] ?? 1)).toFixed(2)} times the commits a minute.`);
}

/** @type {(folder: string) => number} Those that inherited the sample's variable. */
function processesLeft(folder) {
  return readdirSync('/proc').filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, 'utf8').includes(`SAMPLE=${folder}`);
    } catch {
      return false;
    }
  }).length;
}

/** 800 visits, of which a quarter are rejected twice and rolled back. */
async function long() {
  const sample = await makeSample(40, 800);
  const agent = `echo $(date +%s.%N) $(grep VmRSS /proc/$PPID/status) >> "$SAMPLE/samples"
    case "$RATCHET_FILES" in src/m?.js) echo // BROKEN;; *) echo // tidy $$;; esac >> "$RATCHET_FILES"; ${ANSWER}`;
  const { seconds, counts } = await run(sample, agent, ['--jobs', '2', '--max-consecutive-failures', '0']);
  console.log(
    `${counts.attempts} attempts, ${counts.commits} commits and ${counts.failed} rollbacks in ${Math.round(seconds)} s`,
  );
  const samples = readFileSync(join(sample.folder, 'samples'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' '));
  for (let from = 0; from < samples.length; from += 200) {
    const part = samples.slice(from, from + 200);
    const megabytes = part
      .map(([, , kilobytes]) => Math.round(Number(kilobytes) / 1024))
      .sort((a, b) => a - b);
    const each = (Number(part.at(-1)?.[0]) - Number(part[0]?.[0])) / (part.length - 1);
    console.log(
      `Attempts from ${from + 1}: median ${megabytes[part.length >> 1]} MB, peak ${megabytes.at(-1)} MB, ${each.toFixed(2)} s each`,
    );
  }
  const worktrees =
    (await execa('git', ['worktree', 'list'], { cwd: sample.root })).stdout.split('\n').length - 1;
  const locks = ['ratchet/lock', 'index.lock', 'worktrees'].filter((path) =>
    existsSync(join(sample.root, '.git', path)),
  );
  console.log(
    `Left: ${processesLeft(sample.folder)} processes, ${worktrees} worktrees, ${locks.length} locks.`,
  );
}

const PARTS = { jobs, long };
const named = process.argv.slice(2);
if (named.some((name) => !(name in PARTS))) {
  console.error('Usage: node scripts/benchmarks/unattended.mjs [jobs] [long]');
  process.exit(2);
}
await execa(process.execPath, [LAUNCHER, '--version']);
for (const [name, part] of Object.entries(PARTS))
  if (named.length === 0 || named.includes(name)) await part();
