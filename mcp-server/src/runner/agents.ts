import type { Caller } from '../run/caller.ts';
import type { StartRequest } from '../run/start.ts';
import type { Settings } from '../settings/schema.ts';
import { loadSettings } from '../settings/store.ts';
import { RatchetError } from '../system/errors.ts';
import type { Agent } from './agent.ts';
import { builtinAgent } from './builtin-agent.ts';
import { commandAgent } from './command-agent.ts';

/** Where a model may be at work and nothing caps the run. */
export const DEFAULT_VISITS = 10;

export interface Choice {
  agent: Agent;
  /** How a run must be started for this agent. */
  start: Pick<StartRequest, 'focus' | 'defaultMaxRefactors' | 'review' | 'testsFirst'>;
}

/** Naming a command is choosing it. With no choice at all, there is none, and no token is spent. */
export function chooseModelAgent({ repo }: Caller, given: Settings): Agent | undefined {
  // A run loads the settings again, and then reports what is odd in them.
  const saved = loadSettings(repo, () => undefined);
  const kindOf = (settings: Settings): Settings['with'] =>
    settings.with ?? (settings.agentCommand ? 'command' : undefined);
  if ((kindOf(given) ?? kindOf(saved) ?? 'builtin') === 'builtin') return undefined;
  const command = given.agentCommand ?? saved.agentCommand;
  if (command) return commandAgent(command);
  throw new RatchetError(
    'usage',
    '--with command needs a command.',
    'Pass --agent-command CMD, or save it with `ratchet init`.',
  );
}

export function chooseAgent(caller: Caller, given: Settings): Choice {
  const agent = chooseModelAgent(caller, given);
  if (agent) return { agent, start: { defaultMaxRefactors: DEFAULT_VISITS } };
  if (given.review === 'always')
    throw new RatchetError(
      'usage',
      'The builtin agent cannot review.',
      'Choose another with --with, or leave --review out.',
    );
  return { agent: builtinAgent(caller), start: { focus: 'removable', review: 'never', testsFirst: false } };
}
