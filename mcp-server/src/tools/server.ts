import { isAbsolute, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { McpServer } from '@modelcontextprotocol/sdk/server/mcp.js';
import { StdioServerTransport } from '@modelcontextprotocol/sdk/server/stdio.js';
import { type CallToolResult, ListToolsRequestSchema } from '@modelcontextprotocol/sdk/types.js';
import packageJson from '../../../package.json';
import { checkoutStatePath, openRepository } from '../git/repository.ts';
import { workplaceOf } from '../run/worktree/places.ts';
import { realPathOf } from '../system/files.ts';
import { confirmWithPerson } from './confirm.ts';
import { Jobs } from './jobs.ts';
import { listingOf } from './listing.ts';
import { CODEX_SANDBOX_STATE, projectFolder } from './project-folder.ts';
import { toolFailure, toolSuccess } from './result.ts';
import type { Tool, ToolCall, ToolResult } from './tool.ts';
import { TOOLS } from './tools.ts';

const INSTRUCTIONS =
  'Ratchet makes small, validated cleanup commits. When the user asks to clean up, tidy, simplify or refactor code with no change in behaviour, follow the `refactor` skill of this plugin. The loop is run_start, then run_next, edit, attempt_commit until done, then run_finish. Each result says in `next` what to do now. While an attempt is open, never commit, reset, clean or stash with git.';
const SHUTDOWN_MS = 5000;
/** These are about the person's checkout. The others follow the conversation's run into its worktree. */
const STAY_HOME: string[] = [
  'configure',
  'run_start',
  'run_finish',
  'taste_read',
  'taste_write',
  'insights_write',
];

interface Request {
  args: Record<string, unknown>;
  meta?: Record<string, unknown>;
  signal: AbortSignal;
}

const jobsByCheckout: Map<string, Jobs> = new Map();

async function handle(
  server: McpServer,
  tool: Tool,
  { args, meta, signal }: Request,
): Promise<CallToolResult> {
  let notices: string[] = [];
  // The answer to a cancelled call is thrown away, so its notices wait for the next.
  const untold = (): string[] => (signal.aborted ? [] : notices.splice(0));
  try {
    const named = typeof args.repo === 'string' ? args.repo : '';
    const folder = isAbsolute(named) ? named : resolve(await projectFolder(server.server, meta), named);
    const repo = await openRepository(folder);
    const jobs = jobsByCheckout.get(repo.root) ?? new Jobs();
    jobsByCheckout.set(repo.root, jobs);
    notices = jobs.notices;
    const from = realPathOf(folder) ?? repo.root;
    const work = async (ownSignal: AbortSignal): Promise<ToolResult> => {
      const home: ToolCall = {
        repo,
        from,
        driver: 'conversation',
        signal: ownSignal,
        confirm: (question) => confirmWithPerson(server.server, question, ownSignal),
        notify: (notice) => jobs.notices.push(notice),
      };
      const place = STAY_HOME.includes(tool.name) ? repo : await workplaceOf(home);
      return tool.call(args, place === repo ? home : { ...home, repo: place, from: place.root });
    };
    const result = await (tool.turn === 'any-time'
      ? work(signal)
      : jobs.call({ tool, key: tool.key(args), signal, work }));
    return toolSuccess(result, untold(), checkoutStatePath(repo, 'results'));
  } catch (error) {
    return toolFailure(error, untold());
  }
}

function hostIsGone(): Promise<void> {
  return new Promise((gone) => {
    process.stdin.once('end', gone).once('close', gone);
    process.stdout.on('error', () => gone());
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => gone());
  });
}

/** Serves until the host goes. An open run stays on disk for the next server. */
export async function serve(): Promise<void> {
  const server = new McpServer(
    { name: 'ratchet', version: packageJson.version },
    { instructions: INSTRUCTIONS, capabilities: { experimental: { [CODEX_SANDBOX_STATE]: {} } } },
  );
  for (const tool of TOOLS) {
    const { name, description, input: inputSchema, annotations } = tool;
    server.registerTool(name, { description, inputSchema, annotations }, (args, { _meta: meta, signal }) =>
      handle(server, tool, { args, meta, signal }),
    );
  }
  server.server.setRequestHandler(ListToolsRequestSchema, () => ({ tools: TOOLS.map(listingOf) }));
  const gone = hostIsGone();
  await server.connect(new StdioServerTransport());
  await gone;
  const stopped = Promise.all([...jobsByCheckout.values()].map((jobs) => jobs.stop()));
  await Promise.race([stopped, sleep(SHUTDOWN_MS, undefined, { ref: false })]);
  process.stdin.destroy();
}
