import { posix } from 'node:path';
import type { TextEdit } from '../../../system/text-edits.ts';
import type { Codebase } from '../../codebase.ts';
import { isTest } from '../../file-kinds.ts';
import { candidatesFor, chooseDeclaration } from '../declarations.ts';
import { isCrateRoot } from '../languages/rust/crates.ts';
import { escaped, namesakes, reasonForFile } from '../mentions.ts';
import { type Doubt, Places } from '../places.ts';
import type { RenamePlan } from '../plan.ts';
import { planSymbol } from '../plan-symbol.ts';
import { stemOf } from '../scopes/resolver.ts';
import { destinationOf, refuseDestination, unmovable } from './destination.ts';
import { moveJavaScript } from './javascript-move.ts';
import { type Move, possibleImporters, type Rewrites } from './move.ts';
import { movePython } from './python-move.ts';

const GO_CONSTRAINT: RegExp =
  /(_(aix|android|darwin|dragonfly|freebsd|illumos|ios|js|linux|netbsd|openbsd|plan9|solaris|wasip1|windows))?(_(386|amd64|arm|arm64|loong64|mips(64)?(le)?|ppc64(le)?|riscv64|s390x|wasm))?(_test)?\.go$/;

const familyOf = (path: string): string => posix.extname(path).replace(/^\.[cm]?[jt]sx?$/, '.js');

function refuseUnsure({ from, to }: Move): void {
  const family = familyOf(from);
  if (/^\.(js|py|go|rs|java)$/.test(family) && family !== familyOf(to))
    throw unmovable(from, to, 'the new ending is of another language');
  if (/^\.(go|rs|java)$/.test(family) && posix.dirname(from) !== posix.dirname(to))
    throw unmovable(from, to, 'another folder is another package or module');
  const constraintOf = (path: string): string =>
    `${/^[_.]/.test(posix.basename(path))}${GO_CONSTRAINT.exec(path)?.[0]}`;
  if (family === '.go' && constraintOf(from) !== constraintOf(to))
    throw unmovable(from, to, 'Go decides from the name when a file is built');
  if (family === '.rs' && [from, to].some((path) => /^(lib|main|mod|build)$/.test(stemOf(path))))
    throw unmovable(from, to, 'that name has a meaning of its own to Cargo');
}

/** A Java file is named after its class, and a Rust file after its `mod`, so those are what is renamed. */
async function planNamesake(codebase: Codebase, { from, to }: Move): Promise<RenamePlan | undefined> {
  const [symbol, isJava] = [stemOf(from), from.endsWith('.java')];
  if (!isJava && (!from.endsWith('.rs') || isCrateRoot(from))) return undefined;
  const owner = (await candidatesFor(codebase, symbol, isJava ? from : undefined)).find(
    ({ binding: { value, scope }, workspace }) =>
      isJava
        ? scope.role === 'module'
        : value?.kind === 'module' && workspace.modules.locate(scope.file, value.specifier)?.[0] === from,
  );
  if (!owner)
    throw unmovable(
      from,
      to,
      isJava ? `it declares no class ${symbol}` : `no \`mod ${symbol};\` leads to it`,
    );
  const declared = await chooseDeclaration(codebase, { symbol, ...owner.declaration });
  return { ...(await planSymbol(declared, symbol, stemOf(to))), kind: 'file', from, to };
}

/** The file's name wherever it is written as a path, but was not rewritten. */
function pathMentions(codebase: Codebase, { from, to }: Move, { edits, settled = [] }: Rewrites): Doubt[] {
  const handled = [...edits, ...settled];
  const [stem, folder] = [escaped(stemOf(from)), escaped(posix.basename(posix.dirname(from)))];
  const isCommon = [...codebase.files].some(
    (path) => path !== from && stemOf(path) === stemOf(from) && !isTest(path),
  );
  const ending = familyOf(from) === '.js' ? '(\\.d)?\\.[cm]?[jt]sx?' : escaped(posix.extname(from));
  const forms = [`${folder}[/\\\\]${stem}(${ending})?`];
  if (from.endsWith('.py')) forms.push(`${folder}\\.${stem}`);
  if (!isCommon || !from.includes('/')) forms.push(`${stem}${ending}`, `(?<=\\./)${stem}(?=['"\`])`);
  const pattern = new RegExp(`(?<![\\w-])(${forms.join('|')})(?![\\w/-])`, 'g');
  const doubts = possibleImporters(codebase, from).flatMap((file) =>
    [...(codebase.text(file) ?? '').matchAll(pattern)]
      .filter(
        ({ index, 0: text }) =>
          !handled.some((edit) => edit.file === file && edit.start < index + text.length && index < edit.end),
      )
      .map(({ index: start }) => ({
        file,
        start,
        reason: codebase.sources.has(file) ? 'a path that may be this file' : reasonForFile(codebase, file),
      })),
  );
  const base = (path: string): string => path.replace(/(\.d)?\.\w+$/, '');
  const related = namesakes(codebase, stemOf(from), 'a file that is named after it').filter(
    ({ file }) =>
      file !== from && (base(file) === base(from) || (isTest(file) && stemOf(from) !== stemOf(to))),
  );
  const isHidden = [(path: string): string => path, posix.basename].some(
    (part) => isTest(part(from)) && !isTest(part(to)),
  );
  if (isHidden) doubts.push({ file: from, start: 0, reason: 'a test runner may no longer find it' });
  return [...doubts, ...ownPlace(codebase, { from, to }), ...related];
}

/** Code that finds other files from its own place. */
function ownPlace(codebase: Codebase, { from, to }: Move): Doubt[] {
  if (posix.dirname(from) === posix.dirname(to)) return [];
  const uses =
    /\b(__dirname|__filename|__file__|import\.meta\.(dirname|filename|glob))\b|(?<!['"],\s*)import\.meta\.url|\b(import|require)\(\s*`\.|<reference path=|\]\((?!\w+:|#)/g;
  const text = codebase.text(from) ?? '';
  const untraced = codebase.sources.has(from) ? [] : text.matchAll(/['"(]\.\.?\//g);
  return [...text.matchAll(uses), ...untraced].map(({ index: start }) => ({
    file: from,
    start,
    reason: 'it depends on where the file is',
  }));
}

function rewritesFor(codebase: Codebase, move: Move): Promise<Rewrites> | Rewrites {
  const family = familyOf(move.from);
  if (family === '.py') return movePython(codebase, move);
  // JavaScript imports data and styles too.
  if (family === '.js' || !codebase.sources.has(move.from)) return moveJavaScript(codebase, move);
  if (family === '.go' || family === '.rs') return { edits: [], doubts: [] };
  throw unmovable(move.from, move.to, 'imports are not traced in its language');
}

export async function planFile(
  codebase: Codebase,
  from: string,
  typed: string,
  isMoved: boolean = false,
): Promise<RenamePlan> {
  const move = { from, to: isMoved ? typed : destinationOf(from, typed) };
  if (!isMoved) refuseDestination(codebase, from, move.to);
  refuseUnsure(move);
  if (codebase.sources.get(from)?.partial && posix.dirname(from) !== posix.dirname(move.to))
    throw unmovable(from, move.to, 'it parses only in part, so its own imports cannot be rewritten');
  const namesake = await planNamesake(codebase, move);
  if (namesake) return namesake;
  const rewrites = await rewritesFor(codebase, move);
  const edits = new Map<string, TextEdit[]>();
  for (const { file, ...edit } of rewrites.edits) edits.set(file, [...(edits.get(file) ?? []), edit]);
  const places = new Places(codebase);
  const doubtful = places.doubtful([...rewrites.doubts, ...pathMentions(codebase, move, rewrites)]);
  return { kind: 'file', ...move, sure: places.sure(rewrites.edits), doubtful, edits, moves: [move] };
}
