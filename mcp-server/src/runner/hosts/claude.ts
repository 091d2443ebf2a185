import { dirname, resolve } from 'node:path';
import { isRecord, parseOrUndefined } from '../../system/json.ts';
import type { StepRequest } from '../agent.ts';
import { asOneObject } from './answer-schema.ts';
import { readClaudeEvent } from './claude-events.ts';
import type { Headless, Host, ModelChoice } from './host.ts';

const TOOLS = {
  nothing: 'Read,Grep,Glob',
  folder: 'Read,Grep,Glob,Edit,Write',
  project: 'Read,Grep,Glob,Edit,Write,Bash',
} as const;

const SHELL =
  'In the shell you may read, move and remove files, and run each command of the checks, outside parentheses and with more arguments if you like. Expect all else to be denied.';

function choosing({ model, effort }: ModelChoice): string[] {
  return [...(model ? [`--model=${model}`] : []), ...(effort ? [`--effort=${effort}`] : [])];
}

/** A rule's pattern for all in an absolute folder. */
function within(folder: string): string {
  return `/${folder.replace(/[\\*?[\]]/g, '\\$&')}/**`;
}

/** Claude Code asks about each command of a list on its own. */
function checkRules(checks: string): string[] {
  return checks
    .split('&&')
    .map((command) => command.trim().replace(/^\(|\)$/g, ''))
    .filter((command) => command !== '' && !command.includes('*'))
    .flatMap((command) => [`Bash(${command})`, `Bash(${command} *)`]);
}

/** With nobody to ask, all that no rule and no mode allows is denied. */
function permissions({ step, workspace, checks = '' }: StepRequest): string[] {
  const allow = [
    // A brief names logs and diffs, which lie outside a worktree.
    `Read(${within(dirname(step.folder))})`,
    ...(step.writes === 'folder' ? [`Edit(${within(resolve(workspace, step.files[0] ?? ''))})`] : []),
    ...(step.writes === 'project' ? checkRules(checks) : []),
  ];
  return [
    `--tools=${TOOLS[step.writes]}`,
    `--permission-mode=${step.writes === 'project' ? 'acceptEdits' : 'dontAsk'}`,
    `--settings=${JSON.stringify({ permissions: { allow } })}`,
  ];
}

function headless(request: StepRequest, choice: ModelChoice): Headless {
  const { step, maxCostUsd } = request;
  return {
    args: [
      // Partial messages keep a model that thinks for long from seeming silent.
      ...['--print', '--output-format=stream-json', '--verbose', '--include-partial-messages'],
      ...['--strict-mcp-config', '--disable-slash-commands', '--no-session-persistence'],
      `--json-schema=${JSON.stringify(asOneObject(step.answerSchema))}`,
      ...(maxCostUsd === undefined ? [] : [`--max-budget-usd=${maxCostUsd}`]),
      ...permissions(request),
      ...choosing(choice),
    ],
    note: [...(step.writes === 'project' ? [SHELL] : []), 'Give your answer as structured output.'].join(' '),
  };
}

export const claude: Host = {
  title: 'Claude Code',
  install: 'npm install -g @anthropic-ai/claude-code',
  login: 'claude auth login',
  measuresCost: true,
  loginStatus: ['auth', 'status'],
  isLoggedOut(status: string): boolean {
    const parsed = parseOrUndefined(status.slice(status.indexOf('{'), status.lastIndexOf('}') + 1));
    return isRecord(parsed) && parsed.loggedIn === false;
  },
  // `--add-dir` takes a list, which would swallow the prompt.
  conversation: (prompt, folder, choice) => [...choosing(choice), '--add-dir', folder, '--', prompt],
  headless,
  read: readClaudeEvent,
};
