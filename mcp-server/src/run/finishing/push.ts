import { join } from 'node:path';
import { countBeyond, isBranchName } from '../../git/branches.ts';
import { resolveCommit } from '../../git/objects.ts';
import { branchSetting, followRemote, listRemotes, pushCommit, webAddressOf } from '../../git/remotes.ts';
import { RatchetError } from '../../system/errors.ts';
import { count, listed, oneLine } from '../../system/wording.ts';
import { askPerson } from '../errand.ts';
import type { Done, Finishing } from './finishing.ts';
import { linkFor } from './link.ts';
import { openWithGh, writeBody } from './pull-request.ts';
import { requireGreen, validateTip } from './validate.ts';

interface Destination {
  remote: string;
  head: string;
  base: string;
  /** The remote that has the base, which for a fork is another. */
  baseRemote: string;
  /** How many commits the remote's base lacks, where that is known. */
  ahead?: number;
}

function chooseRemote({ run, branch, request }: Finishing, base: string, remotes: string[]): string {
  const { repo } = run;
  const usual = [
    branchSetting(repo, branch, 'pushRemote'),
    repo.config.get('remote.pushdefault'),
    branchSetting(repo, branch, 'remote'),
    'origin',
    branchSetting(repo, base, 'remote'),
    remotes.length === 1 ? remotes[0] : undefined,
  ];
  const wanted = request.remote === undefined ? usual : [request.remote];
  const remote = wanted.find((name) => name !== undefined && remotes.includes(name));
  if (remote) return remote;
  if (remotes.length === 0)
    throw new RatchetError('no-remote', 'This repository has no remote.', 'Add one with `git remote add`.');
  throw new RatchetError(
    'no-remote',
    `No remote is called "${oneLine(request.remote ?? 'origin')}".`,
    `Name one with \`ratchet finish --push --remote\`: ${listed(remotes)}.`,
  );
}

/** The base is never pushed to: a run on it goes to a new branch. */
export async function destinationOf(finishing: Finishing): Promise<Destination> {
  const { run, branch, tip, request } = finishing;
  const { repo } = run;
  const base = finishing.base?.name ?? branch;
  const head = request.remoteBranch ?? (finishing.base ? branch : `ratchet/${run.id}`);
  if (head === base || !(await isBranchName(repo, head))) {
    throw new RatchetError(
      'usage',
      `"${oneLine(head)}" cannot be the branch of a pull request against ${base}.`,
      'Give --remote-branch another name, such as ratchet/cleanup.',
    );
  }
  const remotes = await listRemotes(repo);
  const remote = chooseRemote(finishing, base, remotes);
  const baseRemote = remotes.find((name) => name === branchSetting(repo, base, 'remote')) ?? remote;
  const known = await resolveCommit(repo, `refs/remotes/${baseRemote}/${base}`);
  return { remote, head, base, baseRemote, ahead: known ? await countBeyond(repo, tip, [known]) : undefined };
}

export function describePush({ commits, otherCommits }: Finishing, to: Destination): string {
  const others = to.ahead === undefined ? otherCommits : to.ahead - commits.length;
  const along =
    others > 0 ? `, with ${count(others, 'other commit')} that ${to.baseRemote}/${to.base} lacks,` : '';
  return `Push the run's ${count(commits.length, 'commit')}${along} to ${to.head} on ${to.remote}, and open a pull request against ${to.base}`;
}

export async function push(finishing: Finishing): Promise<Done> {
  const { run, branch, tip, logFolder } = finishing;
  const { repo, caller } = run;
  const destination = await destinationOf(finishing);
  const { remote, head, base, baseRemote } = destination;
  if (destination.ahead === 0)
    return { did: 'nothing', message: `${baseRemote}/${base} has the run's commits, so nothing was pushed.` };
  if (!(await askPerson(caller, `${describePush(finishing, destination)}?`))) {
    throw new RatchetError(
      'not-confirmed',
      'The push was not confirmed, so nothing was pushed.',
      `The user can run \`ratchet finish ${run.id} --push\` in a terminal.`,
    );
  }
  const validation = await validateTip(finishing);
  requireGreen(validation, `On ${branch}`, `Mend ${branch} and finish again, or keep or discard the run.`);
  const body = await writeBody(finishing);
  const log = join(logFolder, 'push.log');
  await pushCommit(repo, { remote, commit: tip, branch: head, log, signal: caller.signal });
  if (head === branch) await followRemote(repo, branch, remote);
  const [into, from] = await Promise.all([webAddressOf(repo, baseRemote), webAddressOf(repo, remote)]);
  const proposal = { base, head, into, from };
  const pushed = { did: 'pushed' as const, validation };
  const lead = `Pushed ${head} to ${remote}.`;
  const pullRequest = await openWithGh(finishing, proposal, body);
  if (pullRequest) return { ...pushed, pullRequest, message: `${lead}\nThe pull request: ${pullRequest}` };
  const link = linkFor(proposal);
  const how = link ? `Open the pull request at ${link}` : `Open a pull request against ${base} there.`;
  return { ...pushed, link, message: `${lead}\n${how}\nIts text is in ${body}` };
}
