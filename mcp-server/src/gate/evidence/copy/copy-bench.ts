import { mkdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Variables } from '../../../system/environment.ts';
import { entriesOf, statOf } from '../../../system/files.ts';
import type { Copy } from '../../../validation/copy/copy.ts';
import { dropBytecodeOf, validationVariables } from '../../../validation/environment.ts';
import type { Outcome } from '../../../validation/outcome.ts';
import { type Checks, runOnce } from '../../../validation/run-checks.ts';
import type { Bench, TestRun } from '../bench.ts';
import { hasPassed, type Observed, whyNotPassed } from './failures.ts';
import { leavingNoTrace } from './tidy.ts';

/** A run hangs once it takes this much longer than one that passed. */
const HANG_MULTIPLE = 10;
const HANG_SECONDS = 20;

type Contents = Map<string, string | Buffer | undefined>;

export interface BenchRequest {
  copy: Copy;
  checks: Checks;
  validation: Outcome;
  /** To try in turn, the narrowest first. */
  commands: string[];
}

export class CopyBench implements Bench {
  readonly folder: string;
  readonly scratch: string;
  readonly logFolder: string;
  readonly command: string;
  readonly variables: Variables;
  readonly signal?: AbortSignal;
  testRuns = 0;
  /** Those that have not yet failed on the code as it is. */
  private readonly commands: string[];
  /** A run of the first command that passed. */
  private control?: Observed;
  /** What each file that is now replaced holds in the change. */
  private readonly originals: Contents = new Map();
  private stamp = 0;

  constructor(private readonly request: BenchRequest) {
    const { copy, checks, commands } = request;
    this.folder = copy.folder;
    this.scratch = `${copy.folder}.scratch`;
    this.logFolder = join(checks.logFolder, 'evidence');
    this.command = checks.command;
    this.variables = { ...validationVariables(), ...copy.variables };
    this.signal = checks.signal;
    this.commands = [...new Set(commands)];
    for (const folder of [this.scratch, this.logFolder]) mkdirSync(folder, { recursive: true });
  }

  withFiles = async <T>(files: Contents, work: () => Promise<T>): Promise<T> => {
    const saved: Contents = new Map();
    for (const path of files.keys()) {
      const full = join(this.folder, path);
      saved.set(path, statOf(full) && readFileSync(full));
    }
    const first = [...saved].filter(([path]) => !this.originals.has(path));
    for (const [path, bytes] of first) this.originals.set(path, bytes);
    try {
      this.write(files);
      return await work();
    } finally {
      this.write(saved);
      for (const [path] of first) this.originals.delete(path);
    }
  };

  runTests = async (variables: Variables = {}): Promise<TestRun> => {
    const [command] = this.commands;
    const run = await this.run(command ?? this.command, variables);
    const { log } = run.outcome;
    if (hasPassed(run, this.request.validation)) {
      if (command) this.control ??= run;
      return { result: 'passed', log };
    }
    if (!(await this.passesAsItIs()) || !this.control) return { result: 'broken', log };
    if (this.commands[0] !== command) return this.runTests(variables);
    return { result: whyNotPassed(run, this.control), log };
  };

  /** Whether some command passes on the copy with no file replaced. Without that, a failure shows nothing. */
  async passesAsItIs(): Promise<boolean> {
    for (let command = this.commands[0]; command && !this.control; command = this.commands[0]) {
      const run = await this.withFiles(new Map(this.originals), () => this.run(command, {}));
      if (hasPassed(run, this.request.validation)) this.control = run;
      else this.commands.shift();
    }
    return this.control !== undefined;
  }

  private async run(command: string, variables: Variables): Promise<Observed> {
    const { folder: cwd, logFolder, signal, control } = this;
    const { checks, validation } = this.request;
    const usual = control && Math.max(control.outcome.seconds, validation.seconds);
    const validationTimeout =
      usual === undefined ? checks.validationTimeout : Math.ceil(HANG_SECONDS + usual * HANG_MULTIPLE);
    const reports = async (): Promise<string[]> =>
      entriesOf(cwd).map((entry) => entry.name + (entry.isDirectory() ? '/' : ''));
    this.testRuns++;
    const outcome = await leavingNoTrace(cwd, [...this.originals.keys()], () =>
      runOnce(
        {
          command,
          logFolder,
          signal,
          validationTimeout,
          baseline: validation,
          silenceTimeout: checks.silenceTimeout,
        },
        { cwd, onCopy: true, variables: { ...this.variables, ...variables }, reports },
      ),
    );
    return { outcome, output: stripVTControlCharacters(readFileSync(outcome.log, 'utf8')) };
  }

  /** Each version gets a later second than the last, since many caches know a file by its time and size. */
  private write(files: Contents): void {
    if (files.size === 0) return;
    dropBytecodeOf(this.folder);
    this.stamp = Math.max(this.stamp + 1, Math.ceil(Date.now() / 1000));
    for (const [path, content] of files) {
      const full = join(this.folder, path);
      // A link would lead the write out of the copy.
      if (content === undefined || statOf(full)?.isSymbolicLink()) rmSync(full, { force: true });
      if (content === undefined) continue;
      mkdirSync(dirname(full), { recursive: true });
      writeFileSync(full, content);
      utimesSync(full, this.stamp, this.stamp);
    }
  }
}
