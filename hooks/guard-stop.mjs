import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runHook } from './lib/hook.mjs';
import { ownAttempt, workplaceOf } from './lib/open-run.mjs';

const REASON =
  'Ratchet has an attempt open. Call attempt_commit to send it through the gate, attempt_reset to roll it back, or run_finish to end the run. If you are waiting for the user to answer, just stop again.';

runHook(({ session_id: session, cwd, stop_hook_active: objectedAlready }) => {
  const run = objectedAlready ? undefined : ownAttempt(session, workplaceOf(cwd));
  const mark = run && join(run.folder, 'attempts', String(run.attempt.first), 'stop-objected');
  // Planning is a talk with the user, and leaves no code half-changed.
  if (!mark || run.attempt.task || existsSync(mark)) return undefined;
  writeFileSync(mark, '');
  return { decision: 'block', reason: REASON };
});
