import type { Host, ModelChoice } from './host.ts';

function choosing({ model, effort }: ModelChoice): string[] {
  return [
    ...(model ? [`--model=${model}`] : []),
    ...(effort ? ['-c', `model_reasoning_effort=${JSON.stringify(effort)}`] : []),
  ];
}

export const codex: Host = {
  install: 'npm install -g @openai/codex',
  conversation: (prompt, folder, choice) => [
    ...choosing(choice),
    ...['--sandbox', 'workspace-write', '--add-dir', folder, '--', prompt],
  ],
};
