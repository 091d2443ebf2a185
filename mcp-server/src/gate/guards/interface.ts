import { addTo } from '../../analysis/modules/shared/dependencies.ts';
import type { Problem } from '../problem.ts';
import { isTestFile } from '../product-code.ts';
import type { Proposal } from '../proposal.ts';
import type { Guard } from './guard.ts';
import { isCompatible } from './interface/compatible.ts';
import type { Dialect } from './interface/dialect.ts';
import { go } from './interface/go.ts';
import { java } from './interface/java.ts';
import { javascript } from './interface/javascript.ts';
import { python } from './interface/python.ts';
import { rust } from './interface/rust.ts';
import { type Offered, type Placed, type Reader, readerOf, surfaceOf } from './interface/surface.ts';
import { isOwnCode } from './own-code.ts';
import { firstFew } from './suite/report.ts';

const DIALECTS: Dialect[] = [javascript, python, go, rust, java];
const NOT_SHIPPED: RegExp = /^(docs?|examples?|samples?|demos?|bench(es|marks?)?|scripts?|tools)\//;

interface Break<T> {
  was: T;
  now?: T;
}

function breaksIn<T extends Placed>(before: T[], after: T[], keyOf: (each: T) => string): Break<T>[] {
  const heirs = new Map<string, T[]>();
  for (const each of after) addTo(heirs, keyOf(each), each);
  return before.flatMap((was) => {
    const namesakes = heirs.get(keyOf(was)) ?? [];
    const isKept = was.incidental || namesakes.some((now) => isCompatible(was, now));
    return isKept ? [] : { was, now: namesakes[0] };
  });
}

/** The changed files that offer less than they did. Most changes have none, and nothing more is read. */
async function suspectsOf({ files }: Proposal, dialect: Dialect, read: Reader): Promise<string[]> {
  const suspects: string[] = [];
  const keyOf = ({ name, from }: Placed): string => JSON.stringify([name, from]);
  for (const file of files) {
    const { path, oldText, newText } = file;
    if (oldText === undefined || isTestFile(file) || NOT_SHIPPED.test(path)) continue;
    const offersLess = isOwnCode(file)
      ? breaksIn(await read(path, 'before'), await read(path, 'after'), keyOf).length > 0
      : dialect.entriesIn?.(path, oldText) !== dialect.entriesIn?.(path, newText);
    if (offersLess) suspects.push(path);
  }
  return suspects;
}

function isDeclared({ name, file, entry }: Offered, { plan }: Proposal): boolean {
  const parts = name.split('.');
  const names = parts.flatMap((part, at) => [part, parts.slice(0, at + 1).join('.')]);
  return names
    .flatMap((each) => [each, `${file}:${each}`, `${entry}:${each}`])
    .some((each) => plan?.interfaceChanges.includes(each));
}

function problemOf({ was, now }: Break<Offered>, { plan }: Proposal): Problem {
  const { file, line } = now ?? was;
  const what = was.name === 'default' ? 'the default export' : `\`${was.name}\``;
  return {
    code: now ? 'export-changed' : 'export-removed',
    file,
    line,
    message: now
      ? `${file}:${line} changes the signature of ${what}, which users of ${was.label} may rely on.`
      : `${file}:${line} declared ${what}, which ${was.label} no longer exports.`,
    mend: `Keep the export as it was, or let a person ${plan ? 'add it to the plan' : 'accept the break'}.`,
    needsPerson: true,
  };
}

async function problemsIn(proposal: Proposal, dialect: Dialect): Promise<Problem[]> {
  const read = readerOf(proposal, dialect);
  const suspects = await suspectsOf(proposal, dialect, read);
  if (suspects.length === 0) return [];
  const before = await surfaceOf(await dialect.locate(proposal.before, suspects), read, 'before');
  if (before.length === 0) return [];
  const changed = proposal.files.filter((file) => !isTestFile(file)).map(({ path }) => path);
  const after = await surfaceOf(await dialect.locate(proposal.after, changed), read, 'after');
  const breaks = breaksIn(before, after, ({ label, name }) => `${label} ${name}`);
  const gone = new Set(breaks.filter(({ now }) => !now).map(({ was }) => `${was.label} ${was.name}`));
  const problems = breaks
    // What went with its owner is told once.
    .filter(
      ({ was }) => !was.name.includes('.') || !gone.has(`${was.label} ${was.name.replace(/\.[^.]*$/, '')}`),
    )
    .filter(({ was }) => !isDeclared(was, proposal))
    .map((each): [string, Problem] => [
      `${each.was.file} ${each.was.line} ${each.was.name}`,
      problemOf(each, proposal),
    ]);
  return [...new Map(problems).values()];
}

/** No test here can show what a package's users need, so a person decides on an export that goes or changes. */
export const publicInterface: Guard = async (proposal) => {
  const problems: Problem[] = [];
  for (const dialect of DIALECTS) problems.push(...(await problemsIn(proposal, dialect)));
  return firstFew(problems);
};
