import { randomUUID } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Action, Host } from './host.ts';
import type { StreamEvent } from './scripted-model.ts';

interface Request {
  input: { type: string; output?: string | { text: string }[] }[];
}

/** A strict schema has the model give every field. */
const UNANSWERED = { summary: null, files: null, foreign: null, reasons: null, outcome: null };

export const codex: Host = {
  name: 'Codex',
  command: 'codex',
  program: fileURLToPath(new URL('node_modules/@openai/codex/bin/codex.js', import.meta.url)),
  skillPrefix: '$ratchet:',

  configure(home, modelUrl) {
    mkdirSync(join(home, '.codex'), { recursive: true });
    writeFileSync(join(home, '.codex/config.toml'), config(modelUrl));
    return { SCRIPTED_MODEL_KEY: 'dummy' };
  },

  installCommands: (clone) => [
    ['plugin', 'marketplace', 'add', clone],
    ['plugin', 'add', 'ratchet@ratchet'],
  ],

  headless: (prompt, { hooks }) => [
    ...['exec', '--sandbox', 'workspace-write'],
    // Stands for the user's approval, which a headless run cannot ask for.
    ...['-c', 'plugins.ratchet@ratchet.mcp_servers.ratchet.default_tools_approval_mode="approve"'],
    ...(hooks ? ['--dangerously-bypass-hook-trust'] : []),
    prompt,
  ],

  encode: (action) => [respond(itemFor(action))],

  lastResult(request) {
    const output = (request as Request).input.findLast((item) => item.output !== undefined)?.output ?? '';
    // The first part only says how long the script took.
    return Array.isArray(output) ? (output.at(-1)?.text ?? '') : output;
  },

  usageLimit: (resetsAt) => ({ status: 429, error: { type: 'usage_limit_reached', resets_at: resetsAt } }),
  subscription: {},

  answerAside: () => false,
};

function config(modelUrl: string): string {
  return `model_provider = "scripted"
check_for_update_on_startup = false
analytics.enabled = false
feedback.enabled = false

[model_providers.scripted]
name = "scripted"
base_url = "${modelUrl}/v1"
env_key = "SCRIPTED_MODEL_KEY"
wire_api = "responses"
request_max_retries = 0
stream_max_retries = 0
`;
}

function itemFor(action: Action): object {
  switch (action.kind) {
    case 'tool':
      return call(`mcp__ratchet__${action.name}`, action.input);
    case 'shell':
      return call('exec_command', { cmd: action.command, login: false });
    case 'edit':
      return call('apply_patch', patch(action));
    case 'native':
      return call(action.name, action.input);
    case 'answer':
      return itemFor({ kind: 'say', text: JSON.stringify({ ...UNANSWERED, ...action.value }) });
    case 'say':
      return { type: 'message', role: 'assistant', content: [{ type: 'output_text', text: action.text }] };
  }
}

/** The default model calls its tools from JavaScript. */
function call(tool: string, input: unknown): object {
  const script = [
    '// @exec: {"yield_time_ms": 100000}',
    `const result = await tools.${tool}(${JSON.stringify(input)});`,
    'text(result.structuredContent ?? result.output ?? result);',
  ];
  return { type: 'custom_tool_call', call_id: randomUUID(), name: 'exec', input: script.join('\n') };
}

function patch({ path, from, to }: { path: string; from: string; to: string }): string {
  const hunk = [from.replace(/^/gm, '-'), to.replace(/^/gm, '+')];
  return ['*** Begin Patch', `*** Update File: ${path}`, '@@', ...hunk, '*** End Patch'].join('\n');
}

function respond(item: object): StreamEvent[] {
  const response = { id: randomUUID() };
  return [
    { type: 'response.created', response },
    { type: 'response.output_item.done', item },
    {
      type: 'response.completed',
      response: { ...response, usage: { input_tokens: 1, output_tokens: 1, total_tokens: 2 } },
    },
  ];
}
