import { expect, test } from 'vitest';
import { runGuards } from '../../../mcp-server/src/gate/guards/guards.ts';
import { type Case, changeOf, judgedBy } from './code-proposals.ts';

const FILES = {
  'package.json': '{"name": "shop"}\n',
  Dockerfile: 'FROM node\n',
  'src/price.js': "import { round } from './round.js';\nexport const cents = (n) => round(n * 100);\n",
  'src/round.js': 'export const round = Math.round;\n',
  'src/index.js': "export * from './price.js';\n",
  'src/cart.js': "import { cents } from './index.js';\ncents(1);\n",
  'src/mail.js': 'export const send = () => 1;\n',
  'test/shop.test.js': "import '../src/index.js';\n",
  'test/mail.test.js': "import '../src/mail.js';\n",
  'lib/tax_rate.rb': 'class TaxRate; end\n',
  'lib/order.rb': 'TaxRate.new\n',
  'lib/user.rb': 'class User; end\n',
};
const target = ['src/price.js'];
const touched = (...paths: string[]) =>
  Object.fromEntries(paths.map((path) => [path, `${FILES[path] ?? ''}// Note\n`]));
const renamed = (path: string) => ({ [path]: FILES[path].replaceAll('cents', 'pence') });
const plan = (...files: string[]) => ({ plan: { files, interfaceChanges: [] } });

test.each<Case>([
  ['an importer and an import', FILES, touched('src/index.js', 'src/round.js'), [], { target }],
  [
    'its tests, new tests and documents',
    FILES,
    touched('test/shop.test.js', 'test/a.js', 'README.md'),
    [],
    { target },
  ],
  ['its manifest', FILES, touched('package.json'), [], { target }],
  [
    'a rename through a barrel',
    FILES,
    { ...renamed('src/price.js'), ...renamed('src/cart.js') },
    [],
    { target },
  ],
  [
    'a new file that it imports, and another user of that',
    FILES,
    { 'src/price.js': "import './a.js';\n", 'src/a.js': 'run();\n', 'src/mail.js': "import './a.js';\n" },
    [],
    { target },
  ],
  [
    'a file that it no longer imports',
    FILES,
    { 'src/price.js': '\n', ...touched('src/round.js') },
    [],
    { target },
  ],
  ['a far file', FILES, touched('src/price.js', 'src/mail.js'), ['out-of-reach src/mail.js:2'], { target }],
  ['a far test', FILES, touched('test/mail.test.js'), ['out-of-reach test/mail.test.js:2'], { target }],
  ['a file that nothing imports', FILES, touched('notes.js'), ['out-of-reach notes.js:1'], { target }],
  ['a far setting', FILES, touched('Dockerfile'), ['out-of-reach Dockerfile:2'], { target }],
  ['no target', FILES, touched('src/price.js', 'src/mail.js'), []],
  [
    'names, where imports are not read',
    FILES,
    touched('lib/order.rb', 'lib/user.rb'),
    ['out-of-reach lib/user.rb:2'],
    { target: ['lib/tax_rate.rb'] },
  ],
  [
    'a plan',
    FILES,
    touched('src/mail.js', 'lib/user.rb', 'test/mail.test.js'),
    [],
    plan('lib/', 'src/m*.js'),
  ],
  [
    'an importer outside it',
    FILES,
    touched('src/price.js', 'src/index.js'),
    ['out-of-reach src/index.js:2'],
    plan(...target),
  ],
])('%s', judgedBy('reach'));

test('no guard reads the rest of the project for an edit of one line', async () => {
  const edits = { 'src/price.js': FILES['src/price.js'].replace('n * 100', '100 * n') };
  expect(await runGuards(changeOf(FILES, edits, { target, before: {}, after: {} }))).toEqual([]);
});
