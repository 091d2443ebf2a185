import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import type { Action, Host } from './host.ts';
import { type StreamEvent, stream } from './scripted-model.ts';

interface Block {
  type: string;
  text?: string;
  content?: string | Block[];
}

interface Request {
  tools?: unknown[];
  messages: { content: string | Block[] }[];
}

const SERVER = 'mcp__plugin_ratchet_ratchet';

export const claude: Host = {
  name: 'Claude Code',
  command: 'claude',
  // Unlike the package's bin, this needs no install script.
  program: fileURLToPath(new URL('node_modules/@anthropic-ai/claude-code/cli-wrapper.cjs', import.meta.url)),
  skillPrefix: '/ratchet:',

  configure: (_home, modelUrl) => ({
    ANTHROPIC_API_KEY: 'dummy',
    ANTHROPIC_BASE_URL: modelUrl,
    CLAUDE_CODE_DISABLE_NONESSENTIAL_TRAFFIC: '1',
    CLAUDE_CODE_MAX_RETRIES: '0',
    DISABLE_AUTOUPDATER: '1',
    DISABLE_TELEMETRY: '1',
  }),

  installCommands: (clone) => [
    ['plugin', 'marketplace', 'add', clone],
    ['plugin', 'install', 'ratchet@ratchet'],
  ],

  headless: (prompt, { hooks }) => [
    ...['-p', prompt, '--permission-mode', 'acceptEdits', '--allowedTools', `${SERVER},Bash,Skill`],
    ...(hooks ? [] : ['--settings', '{"disableAllHooks": true}']),
  ],

  encode,

  lastResult(request) {
    const blocks = (request as Request).messages.flatMap(({ content }) =>
      Array.isArray(content) ? content : [],
    );
    const content = blocks.findLast((block) => block.type === 'tool_result')?.content ?? '';
    return Array.isArray(content) ? content.map((block) => block.text).join('\n') : content;
  },

  usageLimit: (resetsAt) => ({
    status: 429,
    error: { type: 'rate_limit_error' },
    headers: {
      'anthropic-ratelimit-unified-status': 'rejected',
      'anthropic-ratelimit-unified-reset': String(resetsAt),
      'anthropic-ratelimit-unified-representative-claim': 'five_hour',
    },
  }),
  subscription: { ANTHROPIC_API_KEY: undefined, CLAUDE_CODE_OAUTH_TOKEN: 'dummy' },

  answerAside(path, request, response) {
    if (path.includes('count_tokens')) response.end('{"input_tokens": 1}');
    else if (!(request as Request).tools?.length) stream(response, say('Nothing to add.'));
    else return false;
    return true;
  },
};

function encode(action: Action): StreamEvent[][] {
  switch (action.kind) {
    case 'tool':
      return [use(`${SERVER}__${action.name}`, action.input)];
    case 'shell':
      return [use('Bash', { command: action.command })];
    case 'edit':
      return [
        use('Read', { file_path: action.path }),
        use('Edit', { file_path: action.path, old_string: action.from, new_string: action.to }),
      ];
    case 'native':
      return [use(action.name, action.input)];
    case 'answer':
      return [use('StructuredOutput', action.value)];
    case 'say':
      return [say(action.text)];
  }
}

function use(name: string, input: object): StreamEvent[] {
  const block = { type: 'tool_use', id: `toolu_${randomUUID()}`, name, input: {} };
  return message(block, { type: 'input_json_delta', partial_json: JSON.stringify(input) }, 'tool_use');
}

function say(text: string): StreamEvent[] {
  return message({ type: 'text', text: '' }, { type: 'text_delta', text }, 'end_turn');
}

function message(block: object, delta: object, stopReason: string): StreamEvent[] {
  const usage = { input_tokens: 1, output_tokens: 1 };
  const id = `msg_${randomUUID()}`;
  return [
    {
      type: 'message_start',
      message: { id, type: 'message', role: 'assistant', model: 'scripted', content: [], usage },
    },
    { type: 'content_block_start', index: 0, content_block: block },
    { type: 'content_block_delta', index: 0, delta },
    { type: 'content_block_stop', index: 0 },
    { type: 'message_delta', delta: { stop_reason: stopReason }, usage },
    { type: 'message_stop' },
  ];
}
