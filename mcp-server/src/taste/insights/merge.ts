import { decoderLabel } from '../../system/text.ts';

interface Line {
  /** Without its ending. */
  text: string;
  /** Where that ends, in the file's units. */
  end: number;
  /** Of a heading. */
  title?: string;
}

/** A text with one character for each unit of the file, which comes back byte for byte whatever the units hold. */
function lossless(bytes: Buffer): {
  text: string;
  unit: number;
  encode(text: string): Buffer;
  spell(units: string): string;
} {
  const label = decoderLabel(bytes);
  if (label === 'utf-8')
    return {
      text: bytes.toString('latin1'),
      unit: 1,
      encode: (text) => Buffer.from(text),
      spell: (units) => Buffer.from(units, 'latin1').toString(),
    };
  const ordered = (buffer: Buffer): Buffer => (label === 'utf-16be' ? Buffer.from(buffer).swap16() : buffer);
  return {
    text: ordered(bytes.subarray(0, bytes.length - (bytes.length % 2))).toString('utf16le'),
    unit: 2,
    encode: (text) => ordered(Buffer.from(text, 'utf16le')),
    spell: (units) => units,
  };
}

function linesOf(whole: string, spell: (units: string) => string): Line[] {
  const lines: Line[] = [];
  let fence: string | undefined;
  for (const { 1: units = '', index } of whole.matchAll(/(?<![^\r\n])([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const text = spell(units).replace(/^\ufeff/, '');
    const mark = /^\s*(`{3,}(?!.*`)|~{3,})/.exec(text)?.[1];
    const above = lines.at(-1);
    const title = fence ? undefined : /^ {0,3}#{1,6}\s+(.*)/.exec(text)?.[1]?.replace(/\s#+\s*$/, '');
    if (!fence && above?.text.trim() && !/^\s*[-*+#]/.test(above.text) && /^(={3,}|-{3,})\s*$/.test(text))
      above.title = above.text;
    lines.push({ text, end: index + units.length, title });
    if (mark && (!fence || mark.startsWith(fence))) fence = fence ? undefined : mark;
  }
  return lines;
}

function plainTitle(title: string): string {
  return title.replace(/^#+/, '').trim().toLowerCase();
}

/** Puts the entries at the end of the section, or in a new one at the end. No byte of the file is changed or moved past another. */
export function withEntries(bytes: Buffer, section: string, entries: string[]): Buffer {
  const { text, unit, encode, spell } = lossless(bytes);
  const ending = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const lines = linesOf(text, spell);
  const insert = (at: number, added: string[]): Buffer =>
    Buffer.concat([bytes.subarray(0, at * unit), encode(added.join(ending)), bytes.subarray(at * unit)]);
  const start = lines.findIndex(
    ({ title }) => title !== undefined && plainTitle(title) === plainTitle(section),
  );
  if (start < 0) {
    const blanks = lines.length - 1 - lines.findLastIndex((line) => line.text.trim());
    const gap = lines.some((line) => line.text.trim()) ? Math.max(0, 2 - blanks) : 0;
    const heading = section.startsWith('#') ? section : `## ${section}`;
    return insert(text.length, [...Array<string>(gap).fill(''), heading, '', ...entries, '']);
  }
  const next = lines.findIndex(({ title }, at) => at > start && title !== undefined);
  const body = lines.slice(start, next < 0 ? undefined : next);
  const last = body.findLast((line) => line.text.trim()) as Line;
  const followsItem = /^\s*[-*+] |^\s+\S/.test(last.text);
  return insert(last.end, ['', ...(followsItem ? [] : ['']), ...entries]);
}
