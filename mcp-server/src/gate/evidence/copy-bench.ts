import { mkdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Variables } from '../../system/environment.ts';
import { statOf } from '../../system/files.ts';
import { type Copy, withCopy } from '../../validation/copy/copy.ts';
import { dropBytecodeOf, validationVariables } from '../../validation/environment.ts';
import { judge } from '../../validation/outcome.ts';
import { runChecks } from '../../validation/run-checks.ts';
import type { Bench, TestRun } from './bench.ts';
import type { EvidenceRequest } from './gather.ts';

export class CopyBench implements Bench {
  readonly folder: string;
  readonly scratch: string;
  readonly logFolder: string;
  readonly command: string;
  readonly variables: Variables;
  readonly signal?: AbortSignal;
  testRuns = 0;
  private stamp = 0;

  constructor(
    private readonly request: EvidenceRequest,
    copy: Copy,
  ) {
    this.folder = copy.folder;
    this.scratch = `${copy.folder}.scratch`;
    this.logFolder = join(request.checks.logFolder, 'evidence');
    this.command = request.checks.command;
    this.variables = { ...validationVariables(), ...copy.variables };
    this.signal = request.checks.signal;
    for (const folder of [this.scratch, this.logFolder]) mkdirSync(folder, { recursive: true });
  }

  withFiles = async <T>(files: Map<string, string | undefined>, work: () => Promise<T>): Promise<T> => {
    const saved = [...files.keys()].map((path) => {
      const full = join(this.folder, path);
      return { path, bytes: statOf(full) && readFileSync(full) };
    });
    try {
      for (const [path, text] of files) this.write(path, text);
      return await work();
    } finally {
      for (const { path, bytes } of saved) this.write(path, bytes);
    }
  };

  runTests = async (variables: Variables = {}): Promise<TestRun> => {
    const { checks, outcome: baseline } = this.request;
    this.testRuns++;
    const outcome = await runChecks(
      { ...checks, logFolder: this.logFolder },
      {
        cwd: this.folder,
        onCopy: true,
        variables: { ...this.variables, ...variables },
        reports: async () => [],
      },
    );
    const failed = (outcome.results?.failed ?? 0) > 0 ? 'failed' : 'broken';
    return { result: judge(outcome, baseline) === 'passed' ? 'passed' : failed, log: outcome.log };
  };

  /** Each version gets a later second than the last, since many caches know a file by its time and size. */
  private write(path: string, content: string | Buffer | undefined): void {
    const full = join(this.folder, path);
    dropBytecodeOf(this.folder);
    if (content === undefined) {
      rmSync(full, { force: true });
      return;
    }
    mkdirSync(dirname(full), { recursive: true });
    writeFileSync(full, content);
    this.stamp = Math.max(this.stamp + 1, Math.ceil(Date.now() / 1000));
    utimesSync(full, this.stamp, this.stamp);
  }
}

export function withBench<T>(request: EvidenceRequest, work: (bench: CopyBench) => Promise<T>): Promise<T> {
  return withCopy(request.repo, request.copy, (copy) => work(new CopyBench(request, copy)));
}
