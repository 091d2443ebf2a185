// An agent for `--agent-command`, with no model: each step applies the first of two rewrites that fits.
// Both are usually safe. Whether they are safe here is for Ratchet to find out.
import { readFileSync, writeFileSync } from 'node:fs';

const REWRITES = [
  { from: /\bvar /g, to: 'const ', summary: 'declare with const', why: 'These variables never change.' },
  { from: / == /g, to: ' === ', summary: 'compare strictly', why: 'Loose equality hides conversions.' },
];

/** @returns {object} */
function doStep() {
  if (process.env.RATCHET_STEP === 'review')
    return { approve: false, findings: ['This agent cannot judge a change.'] };
  if (process.env.RATCHET_PURPOSE === 'tests-first')
    return { outcome: 'give-up', why: 'This agent writes no tests.' };
  if (readFileSync(0, 'utf8').includes('## Last failure'))
    return { outcome: 'give-up', why: 'The rewrite is not safe here.' };
  for (const file of (process.env.RATCHET_FILES ?? '').split('\n').filter(Boolean)) {
    const text = readFileSync(file, 'utf8');
    const rewrite = REWRITES.find(({ from }) => text.match(from));
    if (!rewrite) continue;
    writeFileSync(file, text.replace(rewrite.from, rewrite.to));
    return { summary: rewrite.summary, why: rewrite.why, files: [file] };
  }
  return { outcome: 'nothing-to-do', why: 'No rewrite fits.' };
}

console.log(JSON.stringify(doStep()));
