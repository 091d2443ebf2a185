import type { WebAddress } from '../../git/remotes.ts';

export interface Proposal {
  base: string;
  head: string;
  /** The project that has the base, and the one that was pushed to: the same, or a fork. */
  into?: WebAddress;
  from?: WebAddress;
}

export function forgeOf({ host }: WebAddress): string | undefined {
  return /gitlab|bitbucket/.exec(host)?.[0];
}

export function qualifiedHead({ head, into, from }: Proposal): string {
  return into && from && into.project !== from.project ? `${from.project.split('/')[0]}:${head}` : head;
}

function inPath(name: string): string {
  return encodeURIComponent(name).replace(/%2F|%3A/g, decodeURIComponent);
}

/** The page on which a person opens it. Any other forge is taken to be like GitHub, as Gitea is. */
export function linkFor(proposal: Proposal): string | undefined {
  const { base, head, from, into = from } = proposal;
  if (!from || !into) return undefined;
  const [source, target] = [head, base].map(encodeURIComponent);
  const pushedTo = `${from.origin}/${from.project}`;
  if (forgeOf(from) === 'gitlab')
    return `${pushedTo}/-/merge_requests/new?merge_request%5Bsource_branch%5D=${source}&merge_request%5Btarget_branch%5D=${target}`;
  if (forgeOf(from) === 'bitbucket') return `${pushedTo}/pull-requests/new?source=${source}&dest=${target}`;
  return `${into.origin}/${into.project}/compare/${inPath(base)}...${inPath(qualifiedHead(proposal))}?expand=1`;
}
