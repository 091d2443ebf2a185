import type { Caller } from '../run/caller.ts';
import type { StartRequest } from '../run/start.ts';
import { exceeds } from '../settings/effort.ts';
import type { Settings } from '../settings/schema.ts';
import { loadSettings } from '../settings/store.ts';
import { RatchetError } from '../system/errors.ts';
import type { Agent } from './agent.ts';
import { builtinAgent } from './builtin-agent.ts';
import { commandAgent } from './command-agent.ts';
import { hostAgent } from './host-agent.ts';
import { HOSTS } from './hosts/hosts.ts';
import { requireReady } from './hosts/readiness.ts';
import { isLimited, type Limits } from './limits/budget.ts';

/** Where a model may be at work and nothing caps the run. */
export const DEFAULT_VISITS = 10;

export interface Choice {
  agent: Agent;
  /** How a run must be started for this agent. */
  start: Pick<StartRequest, 'focus' | 'defaultMaxRefactors' | 'review' | 'testsFirst' | 'jobs'>;
}

type Chosen = Settings & Required<Pick<Settings, 'with'>>;

/** Naming a command is choosing it. With no choice at all, no token is spent. */
function settle({ repo }: Caller, given: Settings): Chosen {
  // A run loads the settings again, and then reports what is odd in them.
  const saved = loadSettings(repo, () => undefined);
  const kindOf = (settings: Settings): Settings['with'] =>
    settings.with ?? (settings.agentCommand ? 'command' : undefined);
  const most = given.maxAllowedEffort ?? saved.maxAllowedEffort ?? 'xhigh';
  if (given.effort && exceeds(given.effort, most))
    throw new RatchetError(
      'usage',
      `--effort ${given.effort} is above the most that is allowed, ${most}.`,
      'Lower it, or raise --max-allowed-effort.',
    );
  const effort = given.effort ?? saved.effort;
  return {
    with: kindOf(given) ?? kindOf(saved) ?? 'builtin',
    agentCommand: given.agentCommand ?? saved.agentCommand,
    model: given.model ?? saved.model,
    effort: effort && exceeds(effort, most) ? most : effort,
  };
}

function modelAgent({ with: kind, agentCommand, model, effort }: Chosen): Agent | undefined {
  if (kind === 'builtin') return undefined;
  if (kind !== 'command') {
    requireReady(kind);
    return hostAgent(kind, { model, effort });
  }
  if (agentCommand) return commandAgent(agentCommand);
  throw new RatchetError(
    'usage',
    '--with command needs a command.',
    'Pass --agent-command CMD, or save it with `ratchet init`.',
  );
}

/** Any agent but the builtin one. A host that is missing or logged out is refused here. */
export function chooseModelAgent(caller: Caller, given: Settings): Agent | undefined {
  return modelAgent(settle(caller, given));
}

function refuseUnmeasured({ with: kind }: Chosen, { maxCost, maxTokens }: Limits): void {
  const host = kind === 'claude' || kind === 'codex' ? HOSTS[kind] : undefined;
  const [flag, what] =
    maxCost !== undefined && !host?.measuresCost ? ['--max-cost', 'cost'] : ['--max-tokens', 'tokens'];
  if (what === 'tokens' && (host || maxTokens === undefined)) return;
  throw new RatchetError(
    'usage',
    `${host?.title ?? `The ${kind} agent`} reports no ${what}, so ${flag} could not be kept.`,
    `Limit the run with ${host ? '--max-tokens, ' : ''}--until or --max-refactors.`,
  );
}

type Given = Settings & Limits & Pick<StartRequest, 'focusOnLiveMigrations'>;

function refuseForBuiltin({ review, focusOnLiveMigrations }: Given): void {
  const refuse = (why: string, flag: string): never => {
    throw new RatchetError(
      'usage',
      `The builtin agent ${why}.`,
      `Choose another with --with, or leave ${flag} out.`,
    );
  };
  if (review === 'always') refuse('cannot review', '--review');
  if (focusOnLiveMigrations) refuse('cannot do migrations', '--focus-on-live-migrations');
}

export function chooseAgent(caller: Caller, given: Given): Choice {
  const chosen = settle(caller, given);
  refuseUnmeasured(chosen, given);
  const agent = modelAgent(chosen);
  if (agent) return { agent, start: { defaultMaxRefactors: isLimited(given) ? undefined : DEFAULT_VISITS } };
  refuseForBuiltin(given);
  if (given.model ?? given.effort)
    caller.notify('The builtin agent uses no model. Choose a host with --with.');
  return {
    agent: builtinAgent(caller),
    start: { focus: 'removable', review: 'never', testsFirst: false, jobs: undefined },
  };
}
