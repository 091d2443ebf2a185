import { expect, test } from 'vitest';
import { answer, MATH, makeProject, SESSION, TOKEN } from '../support/project.ts';
import { codesOf, connect } from '../support/server.ts';
import {
  MOVED,
  manifestOf,
  migrating,
  migrationFiles,
  phaseText,
  planFiles,
  projectWith,
  withSteps,
} from './plans.ts';

const stateOf = (project, name = 'move') => JSON.parse(project.read(`plans/${name}/.planning/state.json`));

function writeAll(project, files) {
  for (const [file, text] of Object.entries(files)) project.write(file, text);
}

test('a three-phase migration whose conditions the engine checks takes nine calls, from classification to done', async () => {
  const project = projectWith();
  for (const [at, file] of MOVED.entries())
    project.writeOutside(`phase-${at + 1}-p${at + 1}.md`, phaseText(file));
  const agent = `brief=$(cat); echo "$RATCHET_STEP" >> "$OUTSIDE/calls"; cd "$RATCHET_FILES" 2>/dev/null
    case "$brief" in
      *'"needs-plan"'*) ${answer({ decision: 'needs-plan', why: 'It is everywhere.' })};;
      *'two or three ways'*) mkdir approaches; echo One > approaches/one.md; ${answer({ summary: 'One way.' })};;
      *'"approach"'*) ${answer({ approach: 'one' })};;
      *'Turn the chosen'*) echo Plan > plan.md; cp "$OUTSIDE"/phase-* .;;
      *'"needs-person"'*) ${answer({ decision: 'ready', why: 'It is sound.' })};;
      *'"approve"'*) ${answer({ approve: true, findings: [] })};;
      *) echo '// moved' >> "$RATCHET_FILES";;
    esac`;
  const { done } = await project.runJson(agent, '--scope-instruction', 'Move');
  expect(project.readOutside('calls').trim().split('\n').join(' ')).toBe(
    'classify plan plan plan plan plan edit edit edit',
  );
  expect([done.reason, manifestOf(project).status, project.dirty()]).toEqual(['no-targets-left', 'done', []]);
  expect(project.subjects().slice(0, 4)).toEqual([
    ...[3, 2, 1].map((number) => `refactor: migration/move/phase-${number}-p${number}.md`),
    'refactor: planning/move/final-review',
  ]);
  expect(stateOf(project)).toMatchObject({
    next_step: 'terminal-ready',
    final_decision: 'approve-auto',
    target: 'Move',
  });
});

test('with a person: each stage is checked and survives a crash, and no phase runs before their yes', async () => {
  const project = projectWith();
  let server = withSteps(await connect(project));
  await server.call('migration', { action: 'start', name: 'Move', message: 'Move the tokens.' });
  expect(await server.step()).toMatchObject({
    kind: 'plan',
    stage: 'approaches',
    writes: 'folder',
    files: ['plans/move'],
  });
  project.write('plans/move/approaches/one.md', 'One');
  project.append('plans/move/manifest.json', ' ');
  project.append(TOKEN, '// not for a planner');
  expect(codesOf(await server.answer({}))).toEqual(['outside-plan']);
  project.git('checkout', 'plans/move/manifest.json');
  expect(codesOf(await server.answer({}))).toEqual(['unclaimed-change']);
  project.git('checkout', TOKEN);
  await server.answer({});
  await server.step();
  await server.answer({ approach: 'approaches/one.md', why: 'It is the only one.' });
  expect((await server.step()).brief).toContain('It is the only one.');
  writeAll(project, planFiles('move', [phaseText('src/nowhere.js')]));
  await server.kill();

  server = withSteps(await connect(project));
  expect((await server.step()).stage).toBe('expand');
  expect(codesOf(await server.answer({}))).toEqual(['unknown-file']);
  writeAll(project, planFiles('move', [phaseText()]));
  await server.answer({});
  expect(await server.step()).toMatchObject({ stage: 'review', role: 'reviewer', writes: 'nothing' });
  await server.answer({ approve: false, findings: [{ message: 'The session is forgotten.' }] });
  expect((await server.step()).brief).toContain('The session is forgotten.');
  writeAll(project, planFiles('move', [phaseText(), phaseText(SESSION)]));
  await server.answer({});
  expect((await server.step()).stage).toBe('final-review');
  await server.answer({ decision: 'ready' });
  expect((await server.next()).done).toBeDefined();
  expect(manifestOf(project)).toMatchObject({
    status: 'ready',
    awaiting_human_review: true,
    current_phase: 'p1',
    phases: [{ required_effort: 'low' }, { name: 'p2' }],
  });
  expect(stateOf(project).next_step).toBe('terminal-ready-awaiting-human');
  await server.call('run_start', { migration: 'move' });
  expect((await server.next()).done).toBeDefined();
  expect([project.dirty(), project.validations()]).toEqual([[], []]);
});

test('feedback revises a half-done plan, and keeps its finished phase', async () => {
  const phases = [1, 2].map((number) => ({
    name: `p${number}`,
    file: `phase-${number}-p${number}.md`,
    done: number === 1,
    ready_when: 'then',
  }));
  const project = projectWith(
    migrationFiles('move', [phaseText(), phaseText(SESSION)], { phases, current_phase: 1 }),
  );
  const file = project.writeOutside('feedback.txt', Buffer.from('\ufeffMove the sums too.', 'utf16le'));
  expect((await project.ratchet('migration', 'refine', 'move', '--file', file)).stdout).toContain(
    'planning:revise',
  );
  const server = await migrating(project);
  expect((await server.step()).brief).toContain('Move the sums too.');
  project.write('plans/move/phase-3-p3.md', phaseText(MATH));
  project.append('plans/move/phase-1-p1.md', 'And more.');
  expect(codesOf(await server.answer({}))).toEqual(['finished-phase-changed']);
  project.git('checkout', 'plans/move/phase-1-p1.md');
  await server.answer({});
  await server.step();
  await server.answer({ decision: 'ready' });
  expect(manifestOf(project)).toMatchObject({
    status: 'in-progress',
    current_phase: 'p2',
    phases: [phases[0], { done: false }, { name: 'p3' }],
  });
});

test('a rejected plan leaves a note, and its idea is not planned again', async () => {
  const state = JSON.stringify({ target: 'Move', next_step: 'final-review' });
  const project = projectWith({
    ...migrationFiles('move', undefined, { status: 'planning' }),
    'plans/move/.planning/state.json': state,
  });
  const server = await migrating(project);
  await server.step();
  await server.answer({ decision: 'reject', why: 'It buys nothing.' });
  expect([manifestOf(project).status, project.read('plans/__intentional_skips__/move.md')]).toEqual([
    'skipped',
    expect.stringContaining('It buys nothing.'),
  ]);
  await server.call('run_finish');
  project.git('rm', '-rq', 'plans/move');
  project.commit('Drop the folder');
  await server.call('run_start', { scopeInstruction: 'Move' });
  expect((await server.step()).kind).toBe('edit');
});

test('a plain target needs no scout, until its cleanup outgrows its reach', async () => {
  const project = projectWith();
  const server = withSteps(await connect(project));
  await server.start({ maxAttempts: 1 });
  expect((await server.step()).kind).toBe('edit');
  project.append(MATH, '// far away');
  expect(codesOf(await server.submit({ files: [MATH] }))).toEqual(['out-of-reach']);
  expect(await server.step()).toMatchObject({ kind: 'classify', brief: expect.stringContaining(MATH) });
  await server.answer('needs-plan');
  expect(await server.step()).toMatchObject({ stage: 'approaches', files: ['plans/src-auth-token-js'] });
});

test('a target that needs no plan is cleaned next', async () => {
  const server = withSteps(await connect(projectWith()));
  await server.call('run_start', { scopeInstruction: 'Tidy' });
  expect((await server.step()).kind).toBe('classify');
  expect((await server.answer({ decision: 'cohesive-cleanup' })).verdict).toBe('noted');
  expect((await server.step()).kind).toBe('edit');
});

test('migrations are off until a folder inside the repository is named, and upgrade is harmless twice', async () => {
  const project = makeProject(migrationFiles('move'));
  expect((await project.ratchet('migration', 'list')).stderr).toContain('--live-migrations-dir');
  expect((await project.ratchet('init', '--live-migrations-dir', '../plans')).stderr).toContain(
    'not inside the repository',
  );
  await project.ratchet('init', '--shared', '--live-migrations-dir', project.path('plans/'));
  const saved = project.read('.ratchet/config.json');
  expect(JSON.parse(saved).liveMigrationsDir).toBe('plans');
  project.write('.ratchet/taste.md', '- Short functions.\n');
  expect((await project.ratchet('upgrade')).stdout).toContain('is stale');
  expect(project.read('.ratchet/config.json')).toBe(saved);
  expect((await project.ratchet('migration', 'list', '--status', 'ready')).stdout).toBe(
    'slug\tstatus\tcursor\tawaiting_review\tlast_touch\tcooldown\treason\nmove\tready\tphase-1-p1.md\tno\t2030-01-09T00:00:00.000-07:00\t(none)\t(none)',
  );
});
