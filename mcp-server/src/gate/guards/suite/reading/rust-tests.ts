import { applyEdits } from '../../../../system/text-edits.ts';
import type { ChangedFile } from '../../../proposal.ts';
import { field, type Source, type Syntax, squeezed } from './syntax.ts';

export interface Span {
  start: number;
  end: number;
}

export const TEST_ATTRIBUTE: RegExp = /^#\[(\w+::)*(test|rstest|test_case|quickcheck|bench)\b/;
const ONLY_IN_TESTS: RegExp = /^#\[cfg\((all\()?test\b/;
const HINT: RegExp = /#\[\s*(cfg\s*\(.*\btest\b|(\w+::)*(rs)?test\b)/;

export function attributesOf(item: Syntax): Syntax[] {
  const siblings = item.parent?.children ?? [];
  const end = siblings.indexOf(item);
  let start = end;
  while (siblings[start - 1]?.type === 'attribute_item') start--;
  return siblings.slice(start, end);
}

export function mayHoldRustTests({ path, oldText, newText }: ChangedFile): boolean {
  return path.endsWith('.rs') && (HINT.test(oldText ?? '') || HINT.test(newText ?? ''));
}

function spansIn(node: Syntax | undefined): Span[] {
  return (node?.children ?? []).flatMap((item) => {
    if (item.type === 'attribute_item') return [];
    const attributes = attributesOf(item);
    const texts = attributes.map(({ text }) => squeezed(text));
    if (texts.some((text) => ONLY_IN_TESTS.test(text) || TEST_ATTRIBUTE.test(text)))
      return [{ start: (attributes[0] ?? item).start, end: item.end }];
    return item.type === 'mod_item' ? spansIn(field(item, 'body')) : [];
  });
}

/** The items of a source file that are built only for tests. None in other languages. */
export function testSpans({ grammar, root }: Source): Span[] {
  return grammar === 'rust' ? spansIn(root) : [];
}

export function isWithin(spans: Span[], { start }: Span): boolean {
  return spans.some((span) => span.start <= start && start < span.end);
}

export function withoutTests(source: Source): string {
  return applyEdits(
    source.text,
    testSpans(source).map((span) => ({ ...span, text: '' })),
  );
}
