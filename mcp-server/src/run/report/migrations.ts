import { openRepository, type Repository } from '../../git/repository.ts';
import type { MigrationProgress } from '../../report/report.ts';
import { RatchetError } from '../../system/errors.ts';
import { listMigrations } from '../migrations/show.ts';
import type { Run } from '../run.ts';

/** A run in a worktree moved its migrations on there, and not in the checkout that asks. */
async function checkoutOf({ repo, charter }: Run): Promise<Repository> {
  if (charter.root === repo.root) return repo;
  const own = await openRepository(charter.root).catch(() => undefined);
  return own?.commonDir === repo.commonDir ? own : repo;
}

/** As they stand now. Settings that cannot be read cost the report only this section. */
export async function readMigrations(run: Run): Promise<MigrationProgress[]> {
  try {
    return listMigrations({ ...run.caller, repo: await checkoutOf(run) });
  } catch (error) {
    if (!(error instanceof RatchetError)) throw error;
    run.caller.notify(`Migrations are left out. ${error.message} ${error.next}`);
    return [];
  }
}
