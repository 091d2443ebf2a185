import { languageOf } from '../../../../analysis/languages/languages.ts';
import type { Dialect } from './dialect.ts';
import { go } from './go.ts';
import { java } from './java.ts';
import { javascript } from './javascript.ts';
import { python } from './python.ts';
import { rust } from './rust.ts';

const BY_GRAMMAR: Record<string, Dialect> = {
  javascript,
  typescript: javascript,
  tsx: javascript,
  python,
  go,
  rust,
  java,
};

export function dialectOf(path: string): Dialect | undefined {
  return BY_GRAMMAR[languageOf(path)?.grammar ?? ''];
}
