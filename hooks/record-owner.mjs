import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { runHook } from './lib/hook.mjs';
import { openRun, ownerFile, workplaceOf } from './lib/open-run.mjs';

// Claude Code does not tell the server which conversation calls it. A hook is told, so the last to start the run or take a step owns it.
runHook(({ session_id: session, cwd, tool_input: input, tool_response: response }) => {
  const run = openRun(workplaceOf(resolve(cwd, typeof input?.repo === 'string' ? input.repo : '.')));
  // A refused start names the open run too, and must not take it over.
  if (!run || /run-open|is already running/.test(JSON.stringify(response ?? '').slice(0, 400)))
    return undefined;
  writeFileSync(ownerFile(run), JSON.stringify({ version: 1, session }));
  return undefined;
});
