import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { joined } from '../run/briefs/parts.ts';
import { isRecord, lastJsonObject, parseOrUndefined } from '../system/json.ts';
import { type ProcessResult, runProcess, succeeded } from '../system/run-process.ts';
import { clip, oneLine } from '../system/wording.ts';
import { digest } from '../validation/digest.ts';
import type { Agent, AgentReply, StepRequest } from './agent.ts';
import { agentFailure } from './agent-failure.ts';
import { restored } from './hosts/answer-schema.ts';
import type { Failure, Host, HostName, ModelChoice, Transcript } from './hosts/host.ts';
import { HOSTS } from './hosts/hosts.ts';
import { Listener } from './hosts/listener.ts';

export const HOST_SILENCE_SECONDS = 600;
const MESSAGE_BYTES = 600;
/** One refusal may be a token that is being renewed. Left alone, Claude Code would try for minutes. */
const MOST_REFUSALS = 3;

function answered({ step }: StepRequest, { answer: given }: Transcript): AgentReply {
  const parsed = typeof given === 'string' ? (parseOrUndefined(given) ?? lastJsonObject(given)) : given;
  const answer = restored(parsed, step.answerSchema);
  const isAnswer = isRecord(answer) && (step.kind !== 'edit' || Boolean(answer.summary || answer.outcome));
  if (isAnswer) return { answer };
  // The engine knows what no answer to these means. To an edit, it would mean a commit with no reason.
  if (step.kind !== 'edit') return {};
  const message = "The agent's answer cannot be read.";
  return { problem: { code: 'bad-answer', message, mend: 'End with JSON, as the brief shows.' } };
}

function failed(
  host: Host,
  { message: said, cause }: Failure,
  resetsAt: number | undefined,
  log: string,
): AgentReply {
  const message = `${host.title} says: ${clip(oneLine(said), MESSAGE_BYTES).replace(/(?<![.!?])$/, '.')}`;
  const problem = { code: 'agent-failed', message, mend: `Its output is in ${log}.`, log };
  if (cause === 'login' || cause === 'billing' || cause === 'model') {
    const mend = {
      login: `Log in with \`${host.login}\`, or mend the key in its environment.`,
      billing: "See to the account's credit.",
      model: 'Choose another model with --model.',
    }[cause];
    return { problem: { ...problem, mend }, setback: { kind: 'host-unavailable' } };
  }
  return { problem, setback: cause && { kind: cause, resetsAt } };
}

async function crashed(
  host: Host,
  result: ProcessResult,
  listener: Listener,
  log: string,
): Promise<AgentReply> {
  const problem = agentFailure(host.title, result, log);
  if (listener.hasEvents || result.limit) return { problem };
  const said = clip(oneLine(await digest(log, undefined)), MESSAGE_BYTES);
  const mend = `It did not start. Mend its settings, or update it: ${host.install}`;
  return {
    problem: { ...problem, message: `${problem.message} ${said}`, mend },
    setback: { kind: 'host-unavailable' },
  };
}

/** `undefined` when it was ended for being refused its login. */
async function call(
  name: HostName,
  request: StepRequest,
  choice: ModelChoice,
  listener: Listener,
  log: string,
): Promise<ProcessResult | undefined> {
  const { step, signal } = request;
  const { args, note } = HOSTS[name].headless(request, choice);
  const input = join(step.folder, 'prompt.md');
  writeFileSync(input, joined(step.brief, note));
  const refused = new AbortController();
  const stop = (): void => refused.abort();
  signal?.throwIfAborted();
  signal?.addEventListener('abort', stop);
  try {
    return await runProcess({
      command: [name, ...args],
      cwd: request.workspace,
      input,
      log,
      // A step is no part of the conversation that Ratchet may have been started from.
      variables: { ...request.variables, CLAUDECODE: undefined },
      totalSeconds: request.timeoutSeconds,
      silenceSeconds: request.silenceSeconds ?? HOST_SILENCE_SECONDS,
      signal: refused.signal,
      onOutput: (chunk) => {
        listener.add(chunk);
        if (listener.transcript.refusals >= MOST_REFUSALS) stop();
      },
    });
  } catch (error) {
    if (signal?.aborted || !refused.signal.aborted) throw error;
    return undefined;
  } finally {
    signal?.removeEventListener('abort', stop);
  }
}

/** A fresh process of the host for each step. `usual` serves where a step names no model or effort. */
export function hostAgent(name: HostName, usual: ModelChoice): Agent {
  const host = HOSTS[name];
  return async (request) => {
    const { step } = request;
    const choice = { model: step.model ?? usual.model, effort: step.effort ?? usual.effort };
    const log = join(step.folder, 'agent.log');
    const listener = new Listener(host, request);
    const { transcript } = listener;
    let result: ProcessResult | undefined;
    try {
      result = await call(name, request, choice, listener, log);
      // The outcome is read once more from standard output alone, where nothing can have cut into it.
      const last = result && succeeded(result) && lastJsonObject(result.stdout);
      if (last) host.read(last, transcript);
    } finally {
      request.onSpent?.(transcript.spent);
    }
    const { failure, resetsAt } = transcript;
    if (result && !failure)
      return succeeded(result) ? answered(request, transcript) : crashed(host, result, listener, log);
    const { message, cause }: Failure = failure ?? { message: 'The login was refused.', cause: 'login' };
    // A model that only this target asks for is no reason to stop the run.
    const isTargets = cause === 'model' && choice.model !== usual.model;
    return failed(host, { message, cause: isTargets ? undefined : cause }, resetsAt, log);
  };
}
