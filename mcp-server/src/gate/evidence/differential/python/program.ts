import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import main from './main.py?raw';
import recordCapture from './record/capture.py?raw';
import recordJournal from './record/journal.py?raw';
import recordNames from './record/names.py?raw';
import recordObjects from './record/objects.py?raw';
import recordOrigins from './record/origins.py?raw';
import recordPatches from './record/patches.py?raw';
import recordRecorder from './record/recorder.py?raw';
import recordSites from './record/sites.py?raw';
import runBuild from './run/build.py?raw';
import runDefinitions from './run/definitions.py?raw';
import runDescribe from './run/describe.py?raw';
import runEventLoop from './run/event_loop.py?raw';
import runGenerators from './run/generators.py?raw';
import runInstrument from './run/instrument.py?raw';
import runModuleState from './run/module_state.py?raw';
import runObserve from './run/observe.py?raw';
import runSandbox from './run/sandbox.py?raw';
import runSides from './run/sides.py?raw';
import runSpies from './run/spies.py?raw';
import runSurroundings from './run/surroundings.py?raw';
import runTrace from './run/trace.py?raw';
import runWorlds from './run/worlds.py?raw';
import searchAgreements from './search/agreements.py?raw';
import searchBlindSpots from './search/blind_spots.py?raw';
import searchCorpus from './search/corpus.py?raw';
import searchFindings from './search/findings.py?raw';
import searchInputs from './search/inputs.py?raw';
import searchJudge from './search/judge.py?raw';
import searchKinds from './search/kinds.py?raw';
import searchModuleValues from './search/module_values.py?raw';
import searchNumerals from './search/numerals.py?raw';
import searchPool from './search/pool.py?raw';
import searchPositions from './search/positions.py?raw';
import searchReach from './search/reach.py?raw';
import searchSearch from './search/search.py?raw';
import searchSpelling from './search/spelling.py?raw';
import searchTolerance from './search/tolerance.py?raw';
import searchTopLevel from './search/top_level.py?raw';
import searchVariations from './search/variations.py?raw';
import searchWitness from './search/witness.py?raw';
import sharedChanges from './shared/changes.py?raw';
import sharedPlan from './shared/plan.py?raw';
import sharedRecipes from './shared/recipes.py?raw';
import sharedSwaps from './shared/swaps.py?raw';

export const PACKAGE = 'ratchet_differential';

const MODULES: Record<string, string> = {
  'main.py': main,
  'record/capture.py': recordCapture,
  'record/journal.py': recordJournal,
  'record/names.py': recordNames,
  'record/objects.py': recordObjects,
  'record/origins.py': recordOrigins,
  'record/patches.py': recordPatches,
  'record/recorder.py': recordRecorder,
  'record/sites.py': recordSites,
  'run/build.py': runBuild,
  'run/definitions.py': runDefinitions,
  'run/describe.py': runDescribe,
  'run/event_loop.py': runEventLoop,
  'run/generators.py': runGenerators,
  'run/instrument.py': runInstrument,
  'run/module_state.py': runModuleState,
  'run/observe.py': runObserve,
  'run/sandbox.py': runSandbox,
  'run/sides.py': runSides,
  'run/spies.py': runSpies,
  'run/surroundings.py': runSurroundings,
  'run/trace.py': runTrace,
  'run/worlds.py': runWorlds,
  'search/agreements.py': searchAgreements,
  'search/blind_spots.py': searchBlindSpots,
  'search/corpus.py': searchCorpus,
  'search/findings.py': searchFindings,
  'search/inputs.py': searchInputs,
  'search/judge.py': searchJudge,
  'search/kinds.py': searchKinds,
  'search/module_values.py': searchModuleValues,
  'search/numerals.py': searchNumerals,
  'search/pool.py': searchPool,
  'search/positions.py': searchPositions,
  'search/reach.py': searchReach,
  'search/search.py': searchSearch,
  'search/spelling.py': searchSpelling,
  'search/tolerance.py': searchTolerance,
  'search/top_level.py': searchTopLevel,
  'search/variations.py': searchVariations,
  'search/witness.py': searchWitness,
  'shared/changes.py': sharedChanges,
  'shared/plan.py': sharedPlan,
  'shared/recipes.py': sharedRecipes,
  'shared/swaps.py': sharedSwaps,
};

/** Writes the Python side as a package in `folder`. */
export function writeProgram(folder: string): void {
  for (const [path, text] of Object.entries(MODULES)) {
    const file = join(folder, PACKAGE, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(join(dirname(file), '__init__.py'), '');
    writeFileSync(file, text);
  }
}
