import { RatchetError } from '../../system/errors.ts';
import { count } from '../../system/wording.ts';
import { describeDiscard, wayToDiscard } from './discard-way.ts';
import type { Done, Finishing } from './finishing.ts';
import { isMerged } from './outline.ts';
import { describePush, destinationOf } from './push.ts';
import { validateTip } from './validate.ts';

type Offers = NonNullable<Done['choices']>;

async function mergeOffer(finishing: Finishing): Promise<Offers> {
  const { base, branch, otherCommits } = finishing;
  if (!base?.isLocal || (await isMerged(finishing))) return [];
  const along = otherCommits > 0 ? `, with its ${count(otherCommits, 'other commit')},` : '';
  return [{ choice: 'merge', does: `Merge ${branch}${along} into ${base.name}, if the result is green` }];
}

async function pushOffer(finishing: Finishing): Promise<Offers> {
  try {
    const destination = await destinationOf(finishing);
    return destination.ahead === 0 ? [] : [{ choice: 'push', does: describePush(finishing, destination) }];
  } catch (error) {
    if (error instanceof RatchetError && error.code === 'no-remote') return [];
    throw error;
  }
}

/** Validates the branch, and lists what can be done with it. A red one is neither merged nor pushed. */
export async function offer(finishing: Finishing): Promise<Done> {
  const { run, branch, base, commits } = finishing;
  const validation = await validateTip(finishing);
  const choices: Offers = [
    ...(validation.passed ? [...(await mergeOffer(finishing)), ...(await pushOffer(finishing))] : []),
    { choice: 'keep', does: `Leave ${branch} as it is` },
    { choice: 'discard', does: describeDiscard(finishing, await wayToDiscard(finishing)) },
  ];
  const place = base ? `whose base is ${base.name}` : 'the base branch, so there is nothing to merge';
  const colour = validation.passed ? 'Green' : 'Red';
  const message = `Run ${run.id} has ${count(commits.length, 'commit')} on ${branch}, ${place}.\n${colour}: ${validation.summary}`;
  return { did: 'offered', message, validation, choices };
}
