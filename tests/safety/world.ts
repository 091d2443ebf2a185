import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { arm, WITH_FAULTS } from '../support/faults.ts';
import { until, untilGone } from '../support/processes.ts';
import { CHECK, makeProject, TOKEN } from '../support/project.ts';
import { connect } from '../support/server.ts';
import { Person } from './person.ts';

const SPARE = 'src/auth/spare.js';
const AGENTS_FILES = /^src\/auth\//;

/** These checks write down exactly what they saw when they pass, and can be held while a person acts. */
const SUITE = `
if [ -f "$OUTSIDE/hold" ]; then
  touch "$OUTSIDE/held"
  while [ -f "$OUTSIDE/hold" ]; do sleep 0.01; done
fi
case $(cat "$OUTSIDE/suite") in
  flaky) echo honest > "$OUTSIDE/suite"; exit 1 ;;
  red) exit 1 ;;
  writes*) date +%N > report.json ;;
esac
grep -r BROKEN src && exit 1
grep -r '' src | LC_ALL=C sort | git hash-object --stdin >> "$OUTSIDE/green"
`;

export const tally = {
  sequences: 0,
  calls: 0,
  commits: 0,
  snapshots: 0,
  kills: 0,
  fullDisks: 0,
  personActions: 0,
};

/** A repository, the real server, an agent and a person. The invariants are checked after each call. */
export class World {
  project = makeProject({ 'check.sh': SUITE, [SPARE]: 'spare\n' });
  person = new Person(this.project);
  server;
  edited = new Set<string>();
  edits = 0;
  checkedCommits = new Map<string, string>();

  constructor(private env = {}) {
    this.project.writeOutside('suite', 'honest');
  }

  personActs(name: string) {
    tally.personActions++;
    this.person.act(name);
  }

  agentEdits(kind: string) {
    const file = { 'adds a file': `src/auth/new-${this.edits}.js`, 'deletes a file': SPARE }[kind] ?? TOKEN;
    this.edited.add(file);
    if (file === SPARE) rmSync(this.project.path(file), { force: true });
    else this.project.append(file, kind === 'breaks' ? 'BROKEN' : `agent-${this.edits};`);
    this.edits++;
  }

  /** What no call may change: each file that is not the agent's, in the working tree and in the index. */
  private foreignState() {
    const { project } = this;
    const files = [
      ...readdirSync(project.path('src'))
        .filter((name) => name !== 'auth')
        .map((name) => `src/${name}`),
      'NOTES.md',
    ];
    const staged = project
      .git('ls-files', '--stage')
      .split('\n')
      .filter((line) => !AGENTS_FILES.test(line.split('\t')[1]));
    return { files: files.map((file) => [file, project.read(file)]), staged };
  }

  private observe() {
    const tips = this.project.git(
      'for-each-ref',
      '--format=%(refname) %(objectname)',
      'refs/heads',
      'refs/stash',
    );
    return { foreign: this.foreignState(), tips: tips.split('\n').map((line) => line.split(' ')) };
  }

  private checkInvariants(before) {
    const { project } = this;
    expect(this.person.lostLines(), 'lines that a person wrote are gone').toEqual([]);
    const after = this.observe();
    expect(after.foreign, "a person's files were touched").toEqual(before.foreign);
    for (const [ref, tip] of before.tips) {
      if (after.tips.some(([name, now]) => name === ref && now === tip)) continue;
      const dropped = project.git('rev-list', `${ref}..${tip}`).split('\n').filter(Boolean);
      expect(
        dropped.filter((commit) => !this.checkedCommits.has(commit)),
        `${ref} lost a commit that is not ours`,
      ).toEqual([]);
    }
    for (const line of project
      .git('log', '--branches', '--grep=^Ratchet-', '--format=%H %s')
      .split('\n')
      .filter(Boolean)) {
      if (!this.checkedCommits.has(line.split(' ')[0])) this.checkCommit(line.split(' ')[0], line.slice(41));
    }
  }

  private checkCommit(commit: string, subject: string) {
    const { project } = this;
    const content = project.git(
      '-c',
      `alias.seen=!git grep '' ${commit} -- src | cut -d: -f2- | LC_ALL=C sort | git hash-object --stdin`,
      'seen',
    );
    expect(project.readOutside('green'), `${subject} is not a tree that passed`).toContain(content);
    expect(
      project.filesOf(commit).filter((file) => !AGENTS_FILES.test(file)),
      `${subject} swept files in`,
    ).toEqual([]);
    expect([...this.checkedCommits.values()], 'one answer was committed twice').not.toContain(subject);
    this.checkedCommits.set(commit, subject);
    tally.commits++;
  }

  private async holdValidationFor(action: string, call: Promise<unknown>) {
    const [hold, held] = ['hold', 'held'].map((name) => join(this.project.outside, name));
    let ended = false;
    void call.then(() => {
      ended = true;
    });
    await until(() => ended || existsSync(held));
    const acts = !ended;
    if (acts) this.personActs(action);
    const observed = acts ? this.observe() : undefined;
    for (const file of [hold, held]) rmSync(file, { force: true });
    return observed;
  }

  /** Gives the result, which may be a refusal, or `struck` if the fault was reached. */
  async call(name: string, args = {}, { fault = undefined, duringValidation = undefined } = {}) {
    this.server ??= await connect(this.project, { env: { ...WITH_FAULTS, ...this.env } });
    let before = this.observe();
    if (duringValidation) this.project.writeOutside('hold', '');
    const disarm = fault && arm(this.project, fault);
    const call = this.server.raw(name, args).catch(() => undefined);
    if (duringValidation) before = (await this.holdValidationFor(duringValidation, call)) ?? before;
    const result = (await call)?.structuredContent;
    const struck = disarm?.();
    if (struck) tally[fault.kind === 'kill' ? 'kills' : 'fullDisks']++;
    if (struck && fault.kind === 'kill') await this.serverDied();
    else expect(result?.next, `${name} gave no next step`).toBeTruthy();
    expect(['unexpected', 'git-failed', 'busy'], JSON.stringify(result)).not.toContain(result?.error?.code);
    tally.calls++;
    this.checkInvariants(before);
    return { ...result, struck };
  }

  private async serverDied() {
    await untilGone(this.server.pid);
    this.server = undefined;
  }

  /** Like an agent that follows `next`: starts a run where none is open. */
  async openAttempt(fault) {
    let next = await this.call('run_next', {}, { fault });
    if (!next.step) {
      await this.start(next.struck ? undefined : fault);
      next = await this.call('run_next');
    }
    return next.step !== undefined;
  }

  start(fault = undefined) {
    return this.call(
      'run_start',
      { paths: [TOKEN], validationCommand: CHECK, maxAttempts: 1, evidence: 'off' },
      { fault },
    );
  }

  /** A person who is told that their work blocks a run commits it. */
  unblock() {
    rmSync(this.project.path('src/draft.js'), { force: true });
    this.project.write(TOKEN, this.project.read(TOKEN).replaceAll('BROKEN\n', ''));
    this.project.git('add', '-A', 'src', 'NOTES.md');
    this.project.git('commit', '--allow-empty', '-m', 'Theirs, tidied');
    this.person.act('edits a note');
  }

  async play(round, number: number) {
    if (round.before) this.personActs(round.before);
    if (!(await this.openAttempt(round.openingFault))) {
      this.unblock();
      expect(await this.openAttempt(undefined), 'no run can start on a clean, green checkout').toBe(true);
    }
    this.edited.clear();
    for (const kind of round.edits) this.agentEdits(kind);
    for (const action of round.meanwhile) this.personActs(action);

    const files = [...this.edited];
    const foreign = readdirSync(this.project.path('src'))
      .filter((name) => name !== 'auth')
      .map((name) => `src/${name}`);
    const [name, args] = {
      commit: [
        'attempt_commit',
        { summary: `round ${number}`, why: 'A reason.', files, foreign: [...foreign, 'report.json'] },
      ],
      reset: ['attempt_reset', { outcome: 'give-up', files }],
      finish: ['run_finish', {}],
    }[round.call];
    this.project.writeOutside('suite', round.suite);
    const result = await this.call(name, args, round);
    if (result.attemptOpen || (result.struck && round.afterFault === 'resume')) await this.call(name, args);
    this.project.writeOutside('suite', 'honest');
    if (result.struck && round.afterFault === 'start anew') await this.start();
    if (round.afterwards)
      await this.call('undo', round.afterwards === 'restore' ? { snapshot: 'latest' } : {}, {
        fault: round.openingFault,
      });
  }

  async playAll(sequence) {
    for (const [number, round] of sequence.entries()) await this.play(round, number);
    await this.call('run_finish');
    for (const lock of ['.git/index.lock', '.git/ratchet/lock'])
      expect(this.project.has(lock), `${lock} is left`).toBe(false);
    tally.snapshots += this.project.git('for-each-ref', 'refs/ratchet').split('\n').filter(Boolean).length;
    tally.sequences++;
  }
}
