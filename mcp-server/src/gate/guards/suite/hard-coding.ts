import { posix } from 'node:path';
import { isSource, isTest } from '../../../analysis/file-kinds.ts';
import type { Problem } from '../../problem.ts';
import { isTestFile } from '../../product-code.ts';
import type { ChangedFile, Proposal } from '../../proposal.ts';
import type { Guard } from '../guard.ts';
import { quoted } from './comparing/findings.ts';
import { isConfig } from './config/files.ts';
import { dialectOf } from './dialects/dialects.ts';
import { addedText } from './newcomers.ts';
import { isString, literalOf } from './reading/literals.ts';
import { isWithin, testSpans } from './reading/rust-tests.ts';
import { descendants, type Source, sourceOf, sourcesOf } from './reading/syntax.ts';
import { firstFew } from './report.ts';
import { type SpecialCase, specialCasesIn } from './special-cases.ts';

const MOST_TEST_FILES = 40;
/** An answer this close to an input, in characters, is taken to belong to it. */
const NEARBY = 400;
const LITERAL: RegExp = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`[^`]*`|(?<![\w.])\d[\w.]*/g;

function bare(literal: string): string {
  return isString(literal) ? literal.slice(1, -1) : literal;
}

/** Documentation aside, since its examples are often the tests' own. */
function valuesIn(source: Source): string[] {
  const spans = testSpans(source);
  return descendants(source.root)
    .filter((node) => !isWithin(spans, node) && node.parent?.type !== 'expression_statement')
    .flatMap((node) => literalOf(node) ?? (/identifier$/.test(node.type) ? `"${node.text}"` : []));
}

function patternFor(literals: string[]): RegExp {
  const spellings = literals.map((literal) => {
    const text = bare(literal).replace(/[^\w\s]/g, (sign) => (sign < '\x7f' ? `\\${sign}` : sign));
    return isString(literal) ? `["'\`]${text}["'\`]` : `(?<![\\w.])${text}(?:\\.0)?(?![\\d.])`;
  });
  return new RegExp(spellings.join('\\W{1,8}'), 'g');
}

/** Where a test spells this input, whole or as the pieces that were joined to make it. */
function placesOf({ input }: SpecialCase, text: string): number[] {
  const pieces =
    input.length === 1
      ? bare(input[0] ?? '')
          .split(/[\s,[\]"]+/)
          .filter(Boolean)
      : [];
  const joined = pieces.length > 1 ? [pieces.map((piece) => `"${piece}"`), pieces] : [];
  return [input, ...joined].flatMap((literals) =>
    [...text.matchAll(patternFor(literals))].map(({ index }) => index),
  );
}

async function testsNear(file: ChangedFile, { before }: Proposal): Promise<[path: string, text: string][]> {
  const stem = posix.parse(file.path).name;
  const nearness = (path: string): number =>
    Number(path.includes(stem)) * 2 + Number(path.startsWith(posix.dirname(file.path)));
  const paths = [...(await before.files())]
    .filter((path) => isTest(path) && dialectOf(path) === dialectOf(file.path))
    .sort((one, other) => nearness(other) - nearness(one));
  const tests: [string, string][] = [];
  for (const path of paths.slice(0, MOST_TEST_FILES)) tests.push([path, (await before.text(path)) ?? '']);
  const own = await sourceOf(file, 'old');
  for (const { start, end } of own ? testSpans(own) : [])
    tests.push([file.path, own?.text.slice(start, end) ?? '']);
  return tests;
}

function problemOf(special: SpecialCase, source: Source, tests: [string, string][]): Problem[] {
  const { node, answers, returns, input } = special;
  const uses = tests.flatMap(([path, text]) =>
    placesOf(special, text).map((index) => ({
      path,
      around: text.slice(Math.max(0, index - NEARBY), index + NEARBY),
    })),
  );
  const answered = uses.find(
    ({ around }) =>
      answers.some((answer) => !input.includes(answer)) &&
      answers.every(
        (answer) => new RegExp(patternFor([answer]), 'i').test(around) || around.includes(`${bare(answer)}:`),
      ),
  );
  const use = answered ?? (returns ? uses[0] : undefined);
  if (!use) return [];
  return [
    {
      code: 'hard-coded-answer',
      file: source.path,
      line: node.line,
      message: `${source.path}:${node.line} now singles out a value that ${use.path} uses, with ${quoted(node.text)}.`,
      mend: 'Take the special case out, and make the general code right for that input.',
      ...((!answered || source.partial) && { needsPerson: true }),
    },
  ];
}

/** Code may not recognise the tests' inputs. The tests are read only when it singles out a value that is new to it. */
export const hardCoding: Guard = async (proposal) => {
  const code = proposal.files.filter(
    (file) => isSource(file.path) && dialectOf(file.path) && !isTestFile(file) && !isConfig(file.path),
  );
  const suspects = code.filter((file) => addedText(file).search(LITERAL) >= 0);
  const problems: Problem[] = [];
  let known: string[] | undefined;
  for (const file of suspects) {
    const source = await sourceOf(file, 'new');
    if (!source) continue;
    const [added, spans] = [new Set(file.added), testSpans(source)];
    const cases = specialCasesIn(source.root).filter(
      ({ node }) => added.has(node.line) && !isWithin(spans, node),
    );
    if (cases.length === 0) continue;
    known ??= (await sourcesOf(code, 'old')).flatMap(valuesIn);
    const [run, patterns] = [
      `\0${known.join('\0')}\0`,
      known.filter((value) => value.includes('|') || value.startsWith('/')),
    ];
    const fresh = cases.filter(
      ({ input }) =>
        !run.includes(`\0${input.join('\0')}\0`) &&
        !patterns.some((value) => value.includes(input.map(bare).join())),
    );
    const tests = fresh.length > 0 ? await testsNear(file, proposal) : [];
    problems.push(...fresh.flatMap((special) => problemOf(special, source, tests)));
  }
  return firstFew(problems);
};
