import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js';
import { expect, onTestFinished } from 'vitest';
import { untilGone } from './processes.ts';
import { CHECK, LAUNCHER, makeProject, type Project, TOKEN } from './project.ts';

/** The real server, through a real MCP client. */
export async function connect(
  project: Project,
  { env = {}, cwd = project.root, client = new Client({ name: 'test', version: '1' }) } = {},
) {
  const transport = new StdioClientTransport({
    command: process.execPath,
    args: [LAUNCHER, 'mcp'],
    cwd,
    env: { ...project.env, ...env },
  });
  await client.connect(transport);
  onTestFinished(() => client.close());
  const pid = transport.pid;
  const raw = (name: string, args = {}, options = {}) =>
    client.callTool({ name, arguments: args }, undefined, options);
  const call = async (name: string, args = {}) => {
    const result = await raw(name, args);
    expect(result.isError, JSON.stringify(result.content)).toBeFalsy();
    expect(result.structuredContent.next).toBeTruthy();
    return result.structuredContent;
  };
  return {
    client,
    pid,
    raw,
    call,
    /** A call that must fail: its code, message and next step. */
    async refusal(name: string, args = {}) {
      const { isError, structuredContent } = await raw(name, args);
      expect(isError, JSON.stringify(structuredContent)).toBe(true);
      expect(structuredContent.next).toBeTruthy();
      return { ...structuredContent.error, next: structuredContent.next };
    },
    start: (args = {}) =>
      call('run_start', { paths: [TOKEN], validationCommand: CHECK, evidence: 'off', ...args }),
    submit: (args = {}) => call('attempt_commit', { summary: 'tidy up', why: 'It was untidy.', ...args }),
    async kill() {
      process.kill(pid, 'SIGKILL');
      await untilGone(pid);
    },
  };
}

/** A run in a conversation, with its first attempt open. */
export async function openAttempt(project = makeProject(), args = {}, env = {}) {
  const server = await connect(project, { env });
  const started = await server.start(args);
  const { step } = await server.call('run_next');
  return { project, server, started, step };
}

export const codesOf = (verdict) => verdict.problems.map(({ code }) => code);
export const noticesOf = (result) => (result.notices ?? []).join('\n');
