import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { execa } from 'execa';
import { expect, onTestFinished } from 'vitest';
import { makeScratch, REPOSITORY, removeScratch } from './plugin-copy.ts';

const FIXTURES = join(REPOSITORY, 'tests/launcher/fixtures');
export const PATIENTLY = { timeout: 60_000 };

export const LISTING = {
  protocolVersions: ['2025-11-25', '2025-06-18'],
  serverInfo: { name: 'listed', version: '1.0.0' },
  capabilities: { tools: {} },
  instructions: 'Call echo.',
  tools: [{ name: 'echo', inputSchema: { type: 'object' } }],
};

/** The real launcher around a small engine, with an empty cache and an npm that the test controls. */
export class ToyPlugin {
  readonly scratch = makeScratch();
  readonly root = join(this.scratch, 'a plugin');
  readonly launcher = join(this.root, 'scripts/ratchet.mjs');
  readonly cache = join(this.scratch, 'cache/ratchet/launcher');
  readonly env = {
    XDG_CACHE_HOME: join(this.scratch, 'cache'),
    PATH: [FIXTURES, process.env.PATH].join(delimiter),
    CONTROL: this.scratch,
    DEPENDENCIES: join(REPOSITORY, 'node_modules'),
  };

  constructor() {
    onTestFinished(() => removeScratch(this.scratch));
    cpSync(join(REPOSITORY, 'scripts'), join(this.root, 'scripts'), { recursive: true });
    cpSync(join(FIXTURES, 'engine.ts'), join(this.root, 'mcp-server/src/cli/main.ts'));
    this.write('mcp-server/src/analysis/reading/worker.ts', '');
    for (const entry of ['recording/recorder.ts', 'child/main.ts'])
      this.write(`mcp-server/src/gate/evidence/differential/javascript/${entry}`, '');
    this.write('mcp-server/listing.json', JSON.stringify(LISTING));
    this.write('package.json', '{"version": "1.0.0"}');
    this.write('package-lock.json', '{}');
    this.write('agents/role.md', 'Tidy up.');
    this.write('skills/taste-interview/SKILL.md', 'Ask.');
  }

  write(path: string, content: string): void {
    mkdirSync(dirname(join(this.root, path)), { recursive: true });
    writeFileSync(join(this.root, path), content);
  }

  start(args: string[] = [], env: Record<string, string> = {}) {
    const child = execa(process.execPath, [this.launcher, ...args], {
      env: { ...this.env, ...env },
      cwd: this.scratch,
      reject: false,
    });
    onTestFinished(() => void child.kill());
    return child;
  }

  /** What the engine reports from a start that has to succeed. */
  async report(): Promise<Record<string, unknown>> {
    const { exitCode, stdout, stderr } = await this.start();
    expect(exitCode, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  setNpm(behaviour: 'hold' | 'fail' | 'succeed'): void {
    if (behaviour !== 'succeed') writeFileSync(join(this.scratch, behaviour), '');
    for (const other of ['fail', 'hold'].filter((name) => name !== behaviour)) {
      rmSync(join(this.scratch, other), { force: true });
    }
  }

  /** The process id of each npm that was started. */
  installs(): number[] {
    const log = join(this.scratch, 'installs');
    return existsSync(log) ? readFileSync(log, 'utf8').split('\n').filter(Boolean).map(Number) : [];
  }

  async untilInstalling(count = 1): Promise<void> {
    await expect.poll(() => this.installs().length, PATIENTLY).toBe(count);
  }

  /** Every entry of every builds folder, unfinished ones included. */
  builds(): string[] {
    return readdirSync(this.cache)
      .map((install) => join(this.cache, install, 'builds'))
      .filter((folder) => existsSync(folder))
      .flatMap((folder) => readdirSync(folder).map((build) => join(folder, build)));
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
