import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { conditionOf } from '../../mcp-server/src/migrations/conditions.ts';
import { diagnose } from '../../mcp-server/src/migrations/doctor.ts';
import { timeOf } from '../../mcp-server/src/migrations/formats.ts';
import { duePhase, manifestText, parseManifest } from '../../mcp-server/src/migrations/manifest.ts';
import { checkPlan } from '../../mcp-server/src/migrations/plan-check.ts';
import { afterPhase } from '../../mcp-server/src/migrations/schedule.ts';
import { readAll, readPhaseFile, requireMigration } from '../../mcp-server/src/migrations/store.ts';
import { FILES, TOKEN } from '../support/project.ts';
import { needRealFiles, REAL_FILES, SAVED_AS } from '../support/saved.ts';
import { migrating, migrationFiles, phaseText, projectWith } from './plans.ts';

const homeOf = (project) => ({ root: project.root, dir: 'plans' });
const HALF_DONE = 'src-continuous-refactoring-loop-py-20260417T124216';

describe('real files', () => {
  test('all 40 manifests load, are written back byte for byte, and lose no key when they advance', (context) => {
    needRealFiles(context);
    const names = readdirSync(join(REAL_FILES, 'manifests'));
    expect(names).toHaveLength(40);
    for (const name of names) {
      const text = readFileSync(join(REAL_FILES, 'manifests', name), 'utf8');
      const manifest = parseManifest(text, name);
      expect(manifestText(manifest), name).toBe(text);
      const phase = duePhase(manifest);
      if (manifest.status !== 'ready') continue;
      expect(phase.precondition, name).not.toBe('');
      const { phases } = JSON.parse(manifestText(afterPhase(manifest, phase, 0)));
      expect(phases).toEqual(
        JSON.parse(text).phases.map((each) => ({ ...each, done: each.done || each.name === phase.name })),
      );
    }
  });

  test('doctor finds what one of the three migrations lacks, and that one is carried on', async (context) => {
    needRealFiles(context);
    const loop = 'src/continuous_refactoring/loop.py';
    const project = projectWith({ [loop]: 'def run():\n    return 1\n' });
    cpSync(join(REAL_FILES, 'migrations'), project.path('plans'), { recursive: true });
    project.commit('Add the migrations');
    const doctor = await project.ratchet('migration', 'doctor', '--all');
    expect(doctor.exitCode).toBe(1);
    expect(doctor.stdout.split('\n').map((line) => line.split('\t').slice(0, 3))).toEqual(
      ['warning', 'error', 'error', 'error'].map((severity) => [
        HALF_DONE,
        severity,
        'missing-definition-of-done',
      ]),
    );
    const server = await migrating(project);
    expect(await server.step()).toMatchObject({
      kind: 'ready',
      brief: expect.stringContaining('phase-2-failure-report.md'),
    });
    await server.answer('yes');
    expect((await server.step()).kind).toBe('edit');
    project.append(loop, '# moved');
    expect((await server.submit({ files: [loop] })).verdict).toBe('review');
    await server.answer({ approve: true, findings: [] });
    expect(project.subjects()[0]).toBe(`refactor: migration/${HALF_DONE}/phase-2-failure-report.md`);
    const listed = await project.ratchet('migration', 'list', '--no-headers');
    expect(listed.stdout.split('\n').map((line) => line.split('\t').slice(1, 4))).toEqual([
      ['in-progress', 'phase-3-routing-pipeline.md', 'no'],
      ['ready', 'phase-1-characterize-discovery.md', 'yes'],
      ['ready', 'phase-1-characterize-current-contracts.md', 'no'],
    ]);
  });
});

test('a manifest and a phase read the same however an editor saved them', () => {
  const files = migrationFiles(
    'move',
    [phaseText(TOKEN, { Precondition: '', 'READY when': '- café is open' })],
    { mine: 'é' },
  );
  const project = projectWith(files);
  const read = () => {
    const migration = requireMigration(homeOf(project), 'MOVE');
    const { text: _, ...phase } = readPhaseFile(migration, 'phase-1-p1.md');
    return [manifestText(migration.manifest), phase, diagnose(migration)];
  };
  const clean = read();
  expect(clean).toMatchObject([
    expect.stringContaining('"mine": "\\u00e9"'),
    { precondition: '- café is open', effort: 'low' },
    [],
  ]);
  for (const [how, save] of Object.entries(SAVED_AS)) {
    for (const [file, text] of Object.entries(files)) project.write(file, save(text));
    expect(read(), how).toEqual(clean);
  }
});

test('times compare by the moment, whatever their offset', () => {
  const same = [
    '2030-01-01T05:00:00.000-07:00',
    '2030-01-01T12:00:00Z',
    '2030-01-01 17:30:00+0530',
    '2030-01-02T02:00+14',
    '2030-01-01T12:00:00.000000',
  ];
  expect(same.map(timeOf)).toEqual(same.map(() => Date.UTC(2030, 0, 1, 12)));
  expect(timeOf('next week')).toBeNaN();
});

test.for([
  ['exists: `src/a.js`', { kind: 'exists', place: 'src/a.js' }],
  [
    'Gone: `old(` from `src/**`.',
    { kind: 'gone', place: 'src/**', pattern: { text: 'old(', isRegex: false } },
  ],
  ['contains: `/a|b/` in `src`', { kind: 'contains', pattern: { text: 'a|b', isRegex: true } }],
  ['contains: `` a `b` `` in `src`', { pattern: { text: 'a `b`' } }],
  ['command: `make lint`', { kind: 'command', command: 'make lint' }],
  ['gone: `a` and `b` from `src`', { kind: 'prose' }],
  ['command: `a` or `b`', { kind: 'prose' }],
  ['exists: `a` and is short', { kind: 'prose' }],
])('the condition %s', ([text, expected]) => {
  expect(conditionOf(text)).toMatchObject(expected);
});

test('doctor names each fault of a migration', () => {
  const phase = { name: 'p1', done: false };
  const project = projectWith({
    ...migrationFiles('cursor', undefined, { current_phase: 7 }),
    ...migrationFiles('name', undefined, { name: 'other' }),
    ...migrationFiles('newer', undefined, { ratchet: { version: 2 } }),
    ...migrationFiles('outside', undefined, { phases: [{ ...phase, file: '../name/phase-1-p1.md' }] }),
    ...migrationFiles('sections', [phaseText(TOKEN, { Precondition: '', 'Definition of Done': '' })]),
    ...migrationFiles('time', undefined, { wake_up_on: 'soon' }),
    'plans/torn/manifest.json': '{"name": ',
    'plans/__notes__/x.md': '',
  });
  expect(
    readAll(homeOf(project))
      .flatMap(diagnose)
      .map(({ migration, code }) => `${migration} ${code}`),
  ).toEqual([
    'cursor no-current-phase',
    'name name-mismatch',
    'newer invalid-manifest',
    'outside phase-file-outside',
    'outside unlisted-phase-file',
    'sections missing-precondition',
    'sections missing-definition-of-done',
    'time invalid-manifest',
    'torn invalid-manifest',
  ]);
});

test.for([
  [
    'a sound one',
    [
      phaseText('src/new.js', { Files: '- `src/new.js` (new)' }),
      phaseText('src/new.js', { Steps: '1. Drop the `TODO:` note.' }),
    ],
    [],
  ],
  ['a missing section', [phaseText(TOKEN, { Verify: '' })], ['missing-section']],
  ['a placeholder', [phaseText(TOKEN, { Steps: '1. TBD' })], ['placeholder']],
  ['a file that nothing makes', [phaseText('src/new.js')], ['unknown-file']],
  [
    'a file that is gone by then',
    [phaseText(TOKEN, { Files: `- \`${TOKEN}\` (removed)` }), phaseText()],
    ['unknown-file'],
  ],
  ['a path out of the repository', [phaseText('../other.js')], ['path-outside']],
  ['a phase that would edit its plan', [phaseText('plans/move/plan.md')], ['path-outside']],
  [
    'a check that cannot fail',
    [phaseText(TOKEN, { 'Definition of Done': '- gone: `x` from `scr`' })],
    ['unknown-file'],
  ],
  ['a mistyped check', [phaseText(TOKEN, { Precondition: '- exists: src' })], ['bad-check']],
  ['an unknown effort', [phaseText(TOKEN, { 'Required Effort': 'some' })], ['bad-effort']],
  ['no phase', [], ['no-phases']],
])('the check of a plan: %s', ([, phases, codes]) => {
  const project = projectWith(migrationFiles('move', phases));
  const draft = { written: ['plan.md', 'phase-1-p1.md', 'phase-2-p2.md'], projectFiles: Object.keys(FILES) };
  expect(checkPlan(requireMigration(homeOf(project), 'move'), draft).map(({ code }) => code)).toEqual(codes);
});
