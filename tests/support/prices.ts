import { emptyProject } from './project.ts';
import { connect } from './server.ts';

export const PRICES = 'src/prices.js';
export const DEPLOY = 'deploy.sh';

const TESTED = `function discount(total) {
  let rate;
  if (total >= 100) {
    rate = 0.1;
  } else {
    rate = 0;
  }
  return rate;
}`;

const UNTESTED = `function shipping(weight) {
  if (weight > 10) {
    return 8;
  } else {
    return 5;
  }
}`;

/** Each is the old text and the new. */
export const EDITS = {
  pinned: [TESTED, 'function discount(total) {\n  return total >= 100 ? 0.1 : 0;\n}'],
  slip: [TESTED, 'function discount(total) {\n  return total > 100 ? 0.1 : 0;\n}'],
  unseen: [UNTESTED, 'function shipping(weight) {\n  return weight > 10 ? 8 : 5;\n}'],
} as const;

const HEADER =
  "const assert = require('node:assert');\nconst test = require('node:test');\nconst prices = require('../src/prices.js');\n";

export const SHIPPING_TEST = `${HEADER}test('shipping', () => assert.deepEqual([1, 10, 11].map(prices.shipping), [5, 5, 8]));\n`;

/** A real suite that runs `discount`, though not at its boundary, and never `shipping`. */
export function pricesProject(files = {}) {
  const project = emptyProject();
  project.commit('Import', {
    'package.json': '{"name": "prices", "private": true, "scripts": {"test": "node --test"}}\n',
    [PRICES]: `${TESTED}\n\n${UNTESTED}\n\nmodule.exports = { discount, shipping };\n`,
    [DEPLOY]: 'cd site\nls\n',
    'test/discount.test.js': `${HEADER}test('discount', () => assert.deepEqual([20, 500].map(prices.discount), [0, 0.1]));\n`,
    ...files,
  });
  return project;
}

export function edit(project, name: keyof typeof EDITS) {
  const [from, to] = EDITS[name];
  project.write(PRICES, project.read(PRICES).replace(from, to));
}

export async function openPrices(args = {}, { project = pricesProject(), client = undefined } = {}) {
  const server = await connect(project, { client });
  const started = await server.start({
    paths: [PRICES],
    validationCommand: 'node --test',
    evidence: undefined,
    ...args,
  });
  await server.call('run_next');
  return { project, server, started };
}
