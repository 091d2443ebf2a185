// Every command line and flag of `continuous-refactoring` 1.0.1, as its users type them.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { manifestOf, migrationFiles, NOW, phaseText, projectWith } from '../migrations/plans.ts';
import { CHECK, MATH, makeProject, SESSION, TOKEN } from '../support/project.ts';
import { NO_VAR } from '../support/taste.ts';

const HOST = new URL('stand-in-host.sh', import.meta.url).pathname;
const MODEL = '--model m --effort low';

/** Runs a line as a shell would split it, with stand-ins for both hosts on the PATH. */
function shellIn(project) {
  mkdirSync(join(project.outside, 'bin'));
  for (const host of ['claude', 'codex']) project.writeOutside(`bin/${host}`, `#!/bin/sh\n. '${HOST}'\n`);
  project.env.PATH = `${project.outside}/bin:${project.env.PATH}`;
  return async (line: string, { exit = 0, from = project.root } = {}) => {
    for (const file of ['args', 'briefs']) project.writeOutside(file, '');
    const argv = [...line.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
    const { exitCode, all, stdout } = await Object.assign(project.at(from), { env: project.env }).ratchet(
      ...argv,
    );
    expect(exitCode, all).toBe(exit);
    return { all, stdout, args: project.readOutside('args'), briefs: project.readOutside('briefs') };
  };
}

const unreviewed = () => makeProject({ '.ratchet/config.json': '{"review": "never"}' });
const visitsIn = ({ stdout }) => stdout.match(/(?<=^Visit \d+: ).*/gm);

test('init and upgrade', async () => {
  const project = makeProject();
  const ratchet = shellIn(project);
  const init = `init --path '${project.root}' --live-migrations-dir plans --in-repo-taste`;
  await ratchet(init, { from: project.outside });
  expect(project.read('.ratchet/taste.md')).toMatch(/^taste-scoping-version: 1\n/);
  const { stdout } = await ratchet('init --in-repo-taste docs/taste.md --force');
  expect(stdout).toContain(`Taste: ${project.path('docs/taste.md')}`);
  project.write('docs/taste.md', '- Old.\n');
  const [first, second] = [await ratchet('upgrade'), await ratchet('upgrade')];
  expect([first.all, second.all]).toEqual([expect.stringContaining('docs/taste.md is stale'), first.all]);
});

test('taste', async () => {
  const project = makeProject();
  const ratchet = shellIn(project);
  const path = join(project.outside, 'data/ratchet/global/taste.md');
  expect((await ratchet('taste --global')).stdout).toBe(path);
  project.env.TASTE = path;
  for (const [mode, host] of [
    ['--upgrade', 'codex'],
    ['--refine', 'claude'],
    ['--interview --force', 'codex'],
  ]) {
    project.writeOutside('data/ratchet/global/taste.md', '- Old.\n');
    project.writeOutside('draft', NO_VAR);
    const { args } = await ratchet(`taste --global ${mode} --with ${host} ${MODEL}`);
    expect(args).toMatch(new RegExp(`^${host} --model=m .*effort="?low`));
    expect(project.readOutside('data/ratchet/global/taste.md')).toBe(NO_VAR);
  }
});

test('run-once, with every flag that it shares with run', async () => {
  const project = unreviewed();
  const ratchet = shellIn(project);
  project.writeOutside('role.md', 'You are the janitor.');
  project.writeOutside('fix.md', 'Mend your slip.');
  const { all, args, briefs } = await ratchet(
    `run-once --with codex --model m --default-effort medium --max-allowed-effort high --repo-root '${project.root}'
      --validation-command 'echo checking; ${CHECK}' --timeout 60 --refactoring-prompt role.md --fix-prompt fix.md
      --show-agent-logs --show-command-logs --paths ${TOKEN}:${SESSION} --scope-instruction 'Keep the names.'`,
    { from: project.outside },
  );
  expect(args).toMatch(/^codex exec .*--model=m -c model_reasoning_effort="medium"/);
  for (const text of ['You are the janitor.', 'Keep the names.', TOKEN, SESSION])
    expect(briefs).toContain(text);
  for (const text of [/^checking$/m, /It was untidy/]) expect(all).toMatch(text);
  expect(project.subjects()).toHaveLength(2);
});

test('run, on a targets file that wins over the other sources, with overrides and a retry', async () => {
  const project = unreviewed();
  const ratchet = shellIn(project);
  const targets = [
    { description: 'Slip at first', files: [TOKEN], scoping: 'Only verify.' },
    { description: 'Add', files: [MATH], 'model-override': 'other', 'effort-override': 'xhigh' },
  ];
  const file = project.writeOutside('targets.jsonl', targets.map((each) => JSON.stringify(each)).join('\n'));
  const { args, briefs } = await ratchet(
    `run --with claude ${MODEL} --max-allowed-effort high --validation-command '${CHECK}' --targets ${file}
      --globs '*.md' --extensions .sh --paths ${SESSION} --fix-prompt ${project.writeOutside('fix.md', 'Mend your slip.')}
      --max-attempts 0 --max-refactors 0 --max-consecutive-failures 3 --sleep 0.01
      --commit-message-prefix 'continuous refactor'`,
  );
  expect(args.match(/--model=.*/g)).toEqual([
    ...Array(2).fill('--model=m --effort=low'),
    '--model=other --effort=high',
  ]);
  for (const text of ['Only verify.', 'Mend your slip.']) expect(briefs).toContain(text);
  expect(project.subjects()).toEqual([...Array(2).fill('continuous refactor: tidy up'), 'Import']);
});

test.for([
  [`--globs 'src/auth/t*.js:src/m*.js' --extensions .md --paths ${SESSION}`, [TOKEN, MATH]],
  [`--extensions .md,.sh --paths ${SESSION}`, ['NOTES.md', 'check.sh']],
  [`--globs '*.none' --scope-instruction 'Find one.'`, ['Find one.']],
] as const)('run %s', async ([targeting, visits]) => {
  const project = unreviewed();
  project.env.FINDS_NOTHING = '1';
  const ran = await shellIn(project)(`run --with codex ${MODEL} --validation-command true ${targeting}`);
  expect(visitsIn(ran).sort()).toEqual(visits);
});

test('migration list and doctor, review list, and run --focus-on-live-migrations', async () => {
  const project = projectWith({
    ...migrationFiles('move', [phaseText()]),
    ...migrationFiles('waits', [phaseText(MATH)], {
      awaiting_human_review: true,
      human_review_reason: 'Ask.',
    }),
  });
  const ratchet = shellIn(project);
  const touched = '2030-01-09T00:00:00.000-07:00';
  const waits = `waits\tready\tphase-1-p1.md\tyes\t${touched}\t(none)\tAsk.`;
  expect((await ratchet('migration list --status ready')).stdout.split('\n')).toEqual([
    'slug\tstatus\tcursor\tawaiting_review\tlast_touch\tcooldown\treason',
    `move\tready\tphase-1-p1.md\tno\t${touched}\t(none)\t(none)`,
    waits,
  ]);
  expect((await ratchet('migration list --awaiting-review --no-headers')).stdout).toBe(waits);
  expect((await ratchet('review list')).stdout).toBe(waits);

  await ratchet(`run --with claude ${MODEL} --focus-on-live-migrations`);
  expect(project.subjects()).toEqual(['refactor: migration/move/phase-1-p1.md', 'Import']);
  expect(Date.parse(manifestOf(project).last_touch)).toBe(Date.parse(NOW));

  expect((await ratchet('migration doctor move')).stdout).toBe('');
  project.git('rm', '--quiet', 'plans/waits/phase-1-p1.md');
  const { stdout } = await ratchet('migration doctor --all', { exit: 1 });
  expect(stdout).toMatch(/^waits\terror\t[\w-]+\t\S*phase-1-p1.md\t.+$/);
});

test.for([`review perform move --with codex ${MODEL}`, 'migration review move --with claude --model m'])(
  '%s, with no terminal, shows the plan and leaves the decision open',
  async (line) => {
    const project = projectWith(migrationFiles('move', [phaseText()], { awaiting_human_review: true }));
    const { stdout, args } = await shellIn(project)(line);
    expect(stdout).toMatch(/# Move things[\s\S]*Decide with --approve or --skip/);
    expect([args, project.subjects()]).toEqual(['', ['Import']]);
  },
);

test.for(["--message 'Keep the name.' --with claude", '--file ../words.md --with codex'])(
  'migration refine move %s --model m',
  async (flags) => {
    const project = projectWith(migrationFiles('move'));
    project.writeOutside('words.md', 'Keep the name.');
    const { args, briefs } = await shellIn(project)(`migration refine move ${flags} --model m`);
    expect([args, briefs]).toEqual([
      expect.stringContaining('--model=m'),
      expect.stringContaining('Keep the name.'),
    ]);
    expect([project.read('plans/move/plan.md'), manifestOf(project).status]).toEqual([
      '# Move things\nRevised.\n',
      'ready',
    ]);
  },
);
