import { mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { readText } from '../../system/text.ts';
import type { StepRequest } from '../agent.ts';
import { asStrict } from './answer-schema.ts';
import { readCodexEvent } from './codex-events.ts';
import type { Headless, Host, ModelChoice } from './host.ts';

const OTHER_PROVIDER = /^\s*model_provider\s*=\s*["'](?!openai["'])/m;

function choosing({ model, effort }: ModelChoice): string[] {
  return [
    ...(model ? [`--model=${model}`] : []),
    ...(effort ? ['-c', `model_reasoning_effort=${JSON.stringify(effort)}`] : []),
  ];
}

function sandbox({ step, workspace }: StepRequest): Headless {
  if (step.writes === 'nothing') return { args: ['--sandbox=read-only'] };
  if (step.writes === 'project') return { args: ['--sandbox=workspace-write'] };
  // The sandbox lets it write where it starts, and in temporary folders, where a checkout may lie.
  const folder = resolve(workspace, step.files[0] ?? '');
  mkdirSync(folder, { recursive: true });
  return {
    args: [
      ...['--sandbox=workspace-write', `--cd=${folder}`],
      ...['-c', 'sandbox_workspace_write.exclude_slash_tmp=true'],
      ...['-c', 'sandbox_workspace_write.exclude_tmpdir_env_var=true'],
    ],
    note: `You start in ${folder}, and can write nowhere else. The project is ${workspace}, so use absolute paths.`,
  };
}

function headless(request: StepRequest, choice: ModelChoice): Headless {
  const schemaFile = join(request.step.folder, 'answer.schema.json');
  writeFileSync(schemaFile, JSON.stringify(asStrict(request.step.answerSchema)));
  const { args, note = '' } = sandbox(request);
  return {
    args: [
      ...['exec', '--json', '--ephemeral', `--output-schema=${schemaFile}`],
      ...['-c', 'approval_policy="never"', '-c', 'features.plugins=false'],
      ...args,
      ...choosing(choice),
      '-',
    ],
    note: `In your answer, give null for each field that does not apply. ${note}`.trim(),
  };
}

/** `codex login status` knows of neither. */
function needsNoLogin(): boolean {
  const folders = [process.env.CODEX_HOME || join(homedir(), '.codex'), '/etc/codex'];
  return (
    Boolean(process.env.CODEX_API_KEY) ||
    folders.some((folder) => OTHER_PROVIDER.test(readText(join(folder, 'config.toml')) ?? ''))
  );
}

export const codex: Host = {
  title: 'Codex',
  install: 'npm install -g @openai/codex',
  login: 'codex login',
  measuresCost: false,
  loginStatus: ['login', 'status'],
  isLoggedOut: (status) => /^Not logged in/m.test(status) && !needsNoLogin(),
  conversation: (prompt, folder, choice) => [
    ...choosing(choice),
    ...['--sandbox', 'workspace-write', '--add-dir', folder, '--', prompt],
  ],
  headless,
  read: readCodexEvent,
};
