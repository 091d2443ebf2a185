import type { Node } from 'web-tree-sitter';
import { withTree } from '../../../../../analysis/parsing/parser.ts';
import { type ChangedFunction, type CodeChange, TOP_LEVEL } from '../../../changed-code.ts';
import { type Site, SiteFinder } from './sites.ts';
import { type Token, tokensOf } from './swaps.ts';
import { overlaps, partsOf, type Stretch } from './syntax.ts';
import { usesOfTopLevel } from './top-level.ts';
import { type Mentions, mentionsIn } from './words.ts';
import { applyWraps } from './wraps.ts';

/** How far around a change its words are taken from, in characters. */
const NEARBY = 160;

export type SideName = 'before' | 'after';

export interface PlacedSite extends Site {
  file: string;
  side: SideName;
  /** The functions whose change touches it. */
  owners: ChangedFunction[];
  /** At the change itself, and not merely around it. */
  focus: boolean;
}

/** One side of a changed file. */
export interface FileSide {
  traced: string;
  /** The parser stumbled on some of it. */
  isPartial: boolean;
  sites: PlacedSite[];
  near: Mentions;
  far: Mentions;
  hidden: string[];
  /** The most that a function around a change takes. */
  parameters: number;
  /** Of each changed function. */
  tokens: Map<ChangedFunction, Token[]>;
}

function meet(a: Stretch, b: Stretch): boolean {
  return a.start < b.end && b.start < a.end;
}

function hiddenMembers(root: Node): string[] {
  return root
    .descendantsOfType('accessibility_modifier')
    .filter(({ text }) => text !== 'public')
    .flatMap(
      ({ parent }) => (parent?.childForFieldName('name') ?? parent?.childForFieldName('pattern'))?.text ?? [],
    );
}

function readTree(root: Node, text: string, change: CodeChange, side: SideName, first: number): FileSide {
  const stretches = new Map(
    change.functions.map((each): [ChangedFunction, Stretch[]] => {
      const changed = each[side]?.changed ?? [];
      return [each, each.name === TOP_LEVEL ? [...changed, ...usesOfTopLevel(root, changed)] : changed];
    }),
  );
  const all = [...stretches.values()].flat();
  const { sites, wraps } = new SiteFinder(root, first);
  const touched = sites.filter((site) => all.some((stretch) => meet(site, stretch)));
  const isInside = (inner: Site, outer: Site): boolean =>
    inner.start >= outer.start && inner.end <= outer.end && inner.end - inner.start < outer.end - outer.start;
  const isFocus = (site: Site): boolean =>
    touched.includes(site) && (site.kind !== 'statement' || !touched.some((other) => isInside(other, site)));
  const tokensIn = (each: ChangedFunction): Token[] => {
    const version = each[side];
    if (!version) return [];
    const node =
      each.name === TOP_LEVEL ? root : (root.descendantForIndex(version.start, version.end) ?? root);
    return tokensOf(node);
  };
  return {
    traced: applyWraps(text, wraps),
    isPartial: root.hasError,
    sites: sites.map((site) => ({
      ...site,
      file: change.path,
      side,
      owners: change.functions.filter((each) => stretches.get(each)?.some((stretch) => meet(site, stretch))),
      focus: isFocus(site),
    })),
    near: mentionsIn(
      root,
      all.map(({ start, end }) => ({ start: start - NEARBY, end: end + NEARBY })),
    ),
    far: mentionsIn(root),
    hidden: hiddenMembers(root),
    parameters: root
      .descendantsOfType('formal_parameters')
      .filter(({ parent }) => parent && overlaps(parent, all))
      .reduce((most, list) => Math.max(most, partsOf(list).length), 0),
    tokens: new Map(change.functions.map((each) => [each, tokensIn(each)])),
  };
}

/** Its sites are numbered from `first`. `undefined` where it cannot be parsed. */
export function readSide(
  change: CodeChange,
  side: SideName,
  text: string,
  first: number,
): Promise<FileSide | undefined> {
  return withTree(change.language.grammar, change.path, text, ({ root }) =>
    readTree(root, text, change, side, first),
  );
}
