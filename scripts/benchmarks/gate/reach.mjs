// Which lines a subject's suite runs, by its language's own coverage. Only reported: it chooses no mutant.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * `undefined` where coverage does not say, as for a table at the top of a Go file.
 * @typedef {(file: string, text: string, line: number) => boolean | undefined} Reach
 * @typedef {{ startOffset: number, endOffset: number, count: number }} Range
 */

/** @type {(folder: string) => Reach} */
function fromV8(folder) {
  /** @type {{ url: string, functions: { ranges: Range[] }[] }[]} */
  const scripts = readdirSync(folder).flatMap(
    (name) => JSON.parse(readFileSync(join(folder, name), 'utf8')).result,
  );
  return (file, text, line) => {
    const lines = text.split('\n');
    const at = [...lines.slice(0, line - 1), ''].join('\n').length + (lines[line - 1] ?? '').search(/[^\s}]/);
    const own = scripts.filter(({ url }) => url.endsWith(`/${file}`) && !url.includes('/node_modules/'));
    /** @type {(range: Range) => boolean} */
    const holds = ({ startOffset, endOffset }) => startOffset <= at && at < endOffset;
    const innermost = own.map(({ functions }) => functions.flatMap(({ ranges }) => ranges).findLast(holds));
    return own.length > 0 ? innermost.some((range) => range?.count) : undefined;
  };
}

/** @type {(folder: string) => Reach} */
const fromTrace = (folder) => (file, _, line) => {
  const name = `${file.replace(/\.py$/, '').replaceAll('/', '.')}.cover`;
  const found = readdirSync(folder).find((other) => name === other || name.endsWith(`.${other}`));
  const mark = found ? (readFileSync(join(folder, found), 'utf8').split('\n')[line - 1] ?? '') : '';
  return /^( *\d+:|>>>>>>)/.test(mark) ? !mark.startsWith('>') : undefined;
};

/** @type {(folder: string) => Reach} */
function fromProfile(folder) {
  const blocks = [
    ...readFileSync(join(folder, 'profile'), 'utf8').matchAll(/^(.+):(\d+)\.\d+,(\d+)\.\d+ \d+ (\d+)$/gm),
  ];
  return (file, _, line) => {
    const own = blocks.filter(
      ([, path, from, to]) => path?.endsWith(`/${file}`) && Number(from) <= line && line <= Number(to),
    );
    return own.length > 0 ? own.some((block) => block[4] !== '0') : undefined;
  };
}

/** @type {Record<string, [(test: string) => string, (folder: string) => Reach]>} */
const METHODS = {
  javascript: [(test) => `NODE_V8_COVERAGE="$PWD/.reach" ${test}`, fromV8],
  python: [
    (test) => test.replace(' -m ', ' -m trace --count --missing --ignore-dir /usr -C .reach --module '),
    fromTrace,
  ],
  go: [(test) => `${test} -coverprofile .reach/profile`, fromProfile],
};

/** @type {(copy: import('./scratch.mjs').Copy, subject: import('./subjects.mjs').Subject) => Promise<Reach>} */
export async function measureReach(copy, { language, test }) {
  const [covered, read] = METHODS[language] ?? [];
  const ran = covered && (await copy.run(`mkdir .reach && ${covered(test)}`));
  return ran?.ok && read ? read(join(copy.folder, '.reach')) : () => undefined;
}
