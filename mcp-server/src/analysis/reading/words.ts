import { lazily } from '../../system/lazily.ts';
import { HASH_START, hashOf, mix } from '../clones/hash.ts';
import { HashIndex, joined } from '../clones/hash-index.ts';

/** Narrower than any language's identifiers, so that `$name` and `“name”` both mention `name`. */
const WORD: RegExp = /\w+/g;
const IS_WORD_PART: Uint8Array = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(/\w/.test(String.fromCharCode(code))),
);
const BACKSLASH = 92;
/** So many searches through every file's words cost less than building their index. */
const SEARCHES_WITHOUT_INDEX = 8;

function hashOfBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = HASH_START;
  for (let index = start; index < end; index++) hash = mix(hash, bytes[index] ?? 0);
  return hash;
}

/** Small enough for the engine to keep unboxed. */
function shortened(hash: number): number {
  return hash >> 1;
}

/** The hashes of the distinct words in UTF-8, or in any code page that extends ASCII. */
export function wordsIn(bytes: Uint8Array): Int32Array {
  const words = new Set<number>();
  for (let index = 0; index < bytes.length; index++) {
    const start = index;
    while (index < bytes.length && IS_WORD_PART[bytes[index] ?? 0]) index++;
    if (index === start) continue;
    words.add(shortened(hashOfBytes(bytes, start, index)));
    // As in "first\nname".
    if (start > 0 && bytes[start - 1] === BACKSLASH)
      words.add(shortened(hashOfBytes(bytes, start + 1, index)));
  }
  return new Int32Array(words);
}

/** A file whose words are `undefined` could not be read, and may mention anything. */
export function indexWords(
  files: [path: string, words: Int32Array | undefined][],
  textOf: (path: string) => string | undefined,
): (word: string) => string[] {
  const unread = files.filter(([, words]) => !words).map(([path]) => path);
  const indexed = lazily(() => {
    const { values, owners } = joined(files.map(([, words]) => words ?? new Int32Array()));
    return { index: new HashIndex(values), owners };
  });
  let searches = 0;
  const having = (part: string): string[] => {
    const hash = shortened(hashOf(part));
    if (++searches <= SEARCHES_WITHOUT_INDEX)
      return files.filter(([, words]) => words?.includes(hash)).map(([path]) => path);
    const { index, owners } = indexed();
    const paths: string[] = [];
    for (let at = index.first(hash); at >= 0; at = index.after(at))
      paths.push(files[owners[at] ?? 0]?.[0] ?? '');
    return paths;
  };
  return (word) => {
    const parts = word.match(WORD) ?? [];
    if (parts[0] === word) return having(word).concat(unread);
    const [rarest] = parts.map(having).sort((a, b) => a.length - b.length);
    const candidates = rarest ?? files.filter(([, words]) => words?.length).map(([path]) => path);
    return candidates.filter((path) => textOf(path)?.includes(word) ?? true).concat(unread);
  };
}
