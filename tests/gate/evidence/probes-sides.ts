import { languageOf } from '../../../mcp-server/src/analysis/languages/languages.ts';
import { changedFunctions } from '../../../mcp-server/src/gate/evidence/changes/changed-functions.ts';
import { dialectOf } from '../../../mcp-server/src/gate/evidence/probes/dialects.ts';
import { planFor } from '../../../mcp-server/src/gate/evidence/probes/plan.ts';
import { readSides } from '../../../mcp-server/src/gate/evidence/probes/sides.ts';

/** Reads a file in which one function changed, beside any that came or went. */
export async function readChange(path: string, oldText: string, newText: string) {
  const language = languageOf(path);
  const functions = await changedFunctions(path, language, oldText, newText);
  const sides = await readSides([{ path, language, oldText, newText, functions }]);
  const changed = functions.find(
    (each) => sides.before.functions.has(each) && sides.after.functions.has(each),
  );
  const dialect = dialectOf(language.grammar);
  return {
    dialect,
    node: sides.after.functions.get(changed),
    plan: planFor(changed, changed, sides, dialect),
  };
}
