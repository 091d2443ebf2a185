import type { Host, ModelChoice } from './host.ts';

function choosing({ model, effort }: ModelChoice): string[] {
  return [...(model ? [`--model=${model}`] : []), ...(effort ? [`--effort=${effort}`] : [])];
}

export const claude: Host = {
  install: 'npm install -g @anthropic-ai/claude-code',
  // `--add-dir` takes a list, which would swallow the prompt.
  conversation: (prompt, folder, choice) => [...choosing(choice), '--add-dir', folder, '--', prompt],
};
