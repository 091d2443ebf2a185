#!/usr/bin/env node
// A plugin is installed by copying the repository, so this runs before any dependency exists.
import { fileURLToPath } from 'node:url';
import { findBuild, loadEngine } from './launcher/builds.mjs';
import { readSource, whyNodeIsUnfit } from './launcher/source.mjs';

const argv = process.argv.slice(2);
const source = readSource(fileURLToPath(new URL('..', import.meta.url)));
const build = findBuild(source);
// It goes on all the same, so that `doctor` can say what else is wrong.
const unfit = whyNodeIsUnfit(source);
if (unfit) console.error(unfit);

if (build) {
  const engine = await loadEngine(build);
  await engine.main(argv);
} else {
  const { firstStart } = await import('./launcher/first-start.mjs');
  await firstStart(source, argv);
}
