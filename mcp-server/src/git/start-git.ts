import { spawn } from 'node:child_process';
import type { Variables } from '../system/environment.ts';
import { hasProcessGroups } from '../system/process-tree.ts';
import { MEGABYTE } from '../system/text.ts';

// With Node's own `spawn`: a commit takes many short calls of git, and a library's work on each would show.

const TIMEOUT_MS = 600_000;
const GRACE_MS = 5000;
const MAX_OUTPUT_BYTES: number = 1024 * MEGABYTE;

export interface GitResult {
  /** Absent when it did not end by itself. */
  exitCode: number | undefined;
  stdout: Buffer;
  stderr: string;
}

interface Start {
  cwd: string;
  env: Variables;
  input?: string | Uint8Array;
}

/** Rejects only when git cannot be started. */
export function startGit(args: string[], { cwd, env, input }: Start): Promise<GitResult> {
  return new Promise((resolve, reject) => {
    const child = spawn('git', args, {
      cwd,
      env,
      stdio: [input === undefined ? 'ignore' : 'pipe', 'pipe', 'pipe'],
      // Out of reach of a signal to our group, so that git always finishes and removes its own locks.
      detached: hasProcessGroups,
      windowsHide: true,
    });
    const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
    let bytes = 0;
    let stoppedFor: string | undefined;
    const stop = (reason: string): void => {
      if (stoppedFor) return;
      stoppedFor = reason;
      child.kill();
      setTimeout(() => child.kill('SIGKILL'), GRACE_MS).unref();
      // A hook or a filter of git's may hold the pipes open.
      child.stdout?.destroy();
      child.stderr?.destroy();
    };
    const timer = setTimeout(stop, TIMEOUT_MS, `It timed out after ${TIMEOUT_MS / 1000} s.`);
    const into =
      (chunks: Buffer[]) =>
      (chunk: Buffer): void => {
        chunks.push(chunk);
        bytes += chunk.length;
        if (bytes > MAX_OUTPUT_BYTES) stop('It printed more than 1 GB.');
      };
    child.stdout?.on('data', into(stdout));
    child.stderr?.on('data', into(stderr));
    // Git may end before it has read all, and its exit code then says why.
    child.stdin?.on('error', () => undefined).end(input);
    child.on('error', (error) => {
      clearTimeout(timer);
      reject(error);
    });
    child.on('close', (code, signal) => {
      clearTimeout(timer);
      const ending = signal ? `It was ended by ${signal}.` : `It exited with code ${code}.`;
      resolve({
        exitCode: stoppedFor ? undefined : (code ?? undefined),
        stdout: Buffer.concat(stdout),
        stderr: stoppedFor ?? (Buffer.concat(stderr).toString() || (code === 0 ? '' : ending)),
      });
    });
  });
}
