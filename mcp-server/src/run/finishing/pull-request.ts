import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lastWordsIn } from '../../git/remotes.ts';
import { reportMarkdown } from '../../report/markdown.ts';
import { errorCode } from '../../system/errors.ts';
import { howItEnded, runProcess, succeeded } from '../../system/run-process.ts';
import { count, oneLine } from '../../system/wording.ts';
import { gatherReport } from '../report/gather.ts';
import type { Finishing } from './finishing.ts';
import { forgeOf, type Proposal, qualifiedHead } from './link.ts';

const GH_SECONDS = 120;

export async function writeBody({ run, logFolder }: Finishing): Promise<string> {
  const file = join(logFolder, 'pull-request.md');
  writeFileSync(file, reportMarkdown(await gatherReport(run.caller, run.id)));
  return file;
}

function titleOf({ commits }: Finishing): string {
  const only = commits.length === 1 ? commits[0]?.message.split('\n')[0] : undefined;
  return oneLine(only ?? `refactor: ${count(commits.length, 'cleanup')} by Ratchet`);
}

/** Gives its address, also if it was open already; `undefined` where `gh` is missing or cannot do it. */
export async function openWithGh(
  finishing: Finishing,
  proposal: Proposal,
  bodyFile: string,
): Promise<string | undefined> {
  const { repo, caller } = finishing.run;
  const { into, base } = proposal;
  if (into && forgeOf(into)) return undefined;
  const log = join(finishing.logFolder, 'gh.log');
  // Any other host is left for gh to recognise, so that it sends no token to one that it does not know.
  const project = into?.host === 'github.com' ? ['--repo', `${into.host}/${into.project}`] : [];
  const branches = ['--base', base, '--head', qualifiedHead(proposal)];
  const words = ['--title', titleOf(finishing), '--body-file', bodyFile];
  const result = await runProcess({
    command: ['gh', 'pr', 'create', ...project, ...branches, ...words],
    cwd: repo.root,
    log,
    variables: { GH_PROMPT_DISABLED: '1', GH_NO_UPDATE_NOTIFIER: '1' },
    totalSeconds: GH_SECONDS,
    signal: caller.signal,
  }).catch((error: unknown) => {
    if (errorCode(error) !== 'ENOENT') throw error;
  });
  if (!result) return undefined;
  const said = lastWordsIn(log);
  const address = succeeded(result)
    ? /^https?:\/\/\S+/m.exec(result.stdout)?.[0]
    : /already exists:\s+(https?:\/\/\S+)/.exec(said)?.[1];
  if (!address) caller.notify(`gh opened no pull request; it ${howItEnded(result)}: ${oneLine(said)}`);
  return address;
}
