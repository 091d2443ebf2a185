import type { Random } from './random.ts';

const LONGEST = 200;
const ODD_TEXTS: string[] = [
  ...['', ' ', 'a', 'A', 'z', 'Z', 'ab', '0', '1', '9', '10', '-1', '1.5', '.5', '1e3', '0x1F', '007', '+1'],
  ...[
    'true',
    'false',
    'null',
    'undefined',
    'NaN',
    'constructor',
    '__proto__',
    'toString',
    'prototype',
    'length',
  ],
  ...['\n', '\t', '\r\n', 'é', 'ß', 'İ', '😀', '%s', '$&', ...'-_./\\=:,~*"\'<&#@?'],
];

/** A string near `text`. `word` gives one that the code or the tests mention. */
export function varyText(text: string, word: () => string, random: Random): string {
  const piece = (): string => (random.chance(0.65) ? word() : random.pick(ODD_TEXTS));
  const at = random.below(text.length + 1);
  const [head, tail] = [text.slice(0, at), text.slice(at)];
  const parts = text.split(/(\W)/);
  const part = random.below(parts.length);
  const varied = random.oneOf(
    piece,
    piece,
    () => (random.chance(0.5) ? '' : piece() + piece()),
    () => text + piece(),
    () => piece() + text,
    () => head + piece() + tail,
    () => head + piece() + tail.slice(1),
    () => head + tail.slice(1),
    () => (random.chance(0.5) ? head : tail),
    () => parts.with(part, piece()).join(''),
    () => parts.with(part, piece()).join(''),
    () => {
      const twice = piece();
      return head + twice + tail + twice;
    },
    () =>
      random.pick([
        text + text,
        head + tail.slice(0, 1) + tail,
        ` ${text}`,
        `${text} `,
        `${text}\n`,
        tail + head,
      ]),
    () =>
      random.pick([
        text.toUpperCase(),
        text.toLowerCase(),
        head + tail.slice(0, 1).toUpperCase() + tail.slice(1),
      ]),
  );
  return varied.slice(0, Math.max(LONGEST, text.length));
}
