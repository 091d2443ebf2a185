import { randomBytes } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Repository, sharedStatePath } from '../git/repository.ts';
import { appendEvent, type RunEvent } from '../report/events.ts';
import type { Summary } from '../report/summary.ts';
import { ValidationMemory } from '../validation/memory.ts';
import type { Caller } from './caller.ts';
import { readCharter, readState, writeCharter, writeState } from './run-files.ts';
import { type Charter, initialState, type RunState } from './state.ts';

const NOTICES_KEPT = 200;

export const RUN_ID: RegExp = /^\d{8}-\d{6}-[0-9a-f]{4}$/;

export function runsFolder(repo: Repository): string {
  return sharedStatePath(repo, 'runs');
}

/** A run's record, as one call has loaded it. Nothing counts until `save`. */
export class Run {
  readonly repo: Repository;
  readonly folder: string;
  private loadedMemory?: ValidationMemory;

  private constructor(
    readonly caller: Caller,
    readonly id: string,
    readonly charter: Charter,
    readonly state: RunState,
  ) {
    this.repo = caller.repo;
    this.folder = join(runsFolder(caller.repo), id);
  }

  static create(caller: Caller, charter: Charter): Run {
    const time = charter.startedAt.slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
    const run = new Run(caller, `${time}-${randomBytes(2).toString('hex')}`, charter, initialState());
    run.saveCharter();
    run.save();
    return run;
  }

  static load(caller: Caller, id: string): Run | undefined {
    const folder = join(runsFolder(caller.repo), id);
    const state = RUN_ID.test(id) ? readState(folder, caller.notify) : undefined;
    const charter = state && readCharter(folder, caller.notify);
    return charter && new Run(caller, id, charter, state);
  }

  get memory(): ValidationMemory {
    this.loadedMemory ??= new ValidationMemory(this.repo, this.caller.notify);
    return this.loadedMemory;
  }

  get visitCount(): number {
    return this.state.visits.filter(({ followUp, task = 'plan' }) => !followUp && task === 'plan').length;
  }

  saveCharter(): void {
    writeCharter(this.folder, this.charter);
  }

  save(): void {
    writeState(this.folder, this.state);
  }

  record(event: RunEvent): void {
    appendEvent(this.folder, event);
    this.caller.onEvent?.(event);
  }

  /** Tells the user now, and again in the summary. */
  notify(message: string): void {
    if (this.state.notices.includes(message)) return;
    this.state.notices = [...this.state.notices, message].slice(-NOTICES_KEPT);
    this.caller.notify(message);
    appendEvent(this.folder, { type: 'notice', message });
  }

  attemptFolder(number: number): string {
    const folder = join(this.folder, 'attempts', String(number));
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  summary(): Summary {
    const { charter, state } = this;
    const ended = (outcome: string): number =>
      state.visits.filter((visit) => visit.outcome === outcome).length;
    return {
      run: this.id,
      repo: charter.root,
      branch: charter.branch,
      worktree: charter.worktree,
      startedAt: charter.startedAt,
      endedAt: state.endedAt,
      done: state.done,
      validationCommand: charter.validation.command,
      counts: {
        visits: this.visitCount,
        attempts: state.attemptsOpened,
        commits: ended('committed'),
        failed: ended('failed'),
        held: ended('held'),
        targetsLeft:
          charter.targets.length - state.cursor + state.again.length + (state.passedOver?.length ?? 0),
      },
      usage: state.usage,
      visits: state.visits,
      skipped: [...state.skipped, ...charter.skipped],
      flakyTests: state.flakyTests,
      knownFailures: state.baselines.flatMap(({ outcome }) => outcome.results?.failures ?? []),
      notices: state.notices,
      logs: this.folder,
    };
  }
}
