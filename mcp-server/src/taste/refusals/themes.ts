import { keywords } from '../../system/wording.ts';
import type { Refusal } from './store.ts';

const MOST_THEMES = 5;
const SAYS_NOTHING: RegExp = /^(refactor|revert|commit|chang|cod|fil)/;

export interface Theme {
  /** The words that they share. */
  about: string[];
  ids: string[];
}

function wordsOf({ reason = '', summary }: Refusal): Map<string, string> {
  const said = `${reason} ${summary.replace(/^[^:]{1,40}: |\S*[/.]\w+/g, '')}`;
  return new Map([...keywords(said)].filter(([stem]) => !SAYS_NOTHING.test(stem)));
}

/** What was turned down more than once, most often first. Each refusal is in one theme at most. */
export function themesOf(refusals: Refusal[]): Theme[] {
  let left = refusals.map((refusal) => ({ id: refusal.id, words: wordsOf(refusal) }));
  const themes: Theme[] = [];
  while (themes.length < MOST_THEMES) {
    const stems = new Set(left.flatMap(({ words }) => [...words.keys()]));
    const groups = [...stems].map((stem) => left.filter(({ words }) => words.has(stem)));
    const [group = []] = groups.sort((a, b) => b.length - a.length);
    if (group.length < 2) break;
    const shared = [...(group[0]?.words ?? [])].filter(([stem]) =>
      group.every(({ words }) => words.has(stem)),
    );
    themes.push({ about: shared.map(([, word]) => word), ids: group.map(({ id }) => id) });
    left = left.filter((each) => !group.includes(each));
  }
  return themes;
}
