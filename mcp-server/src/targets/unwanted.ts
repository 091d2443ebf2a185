import picomatch from 'picomatch';
import { hasGeneratedName, isVendored } from '../analysis/file-kinds.ts';
import { readPathRules } from '../git/path-rules.ts';
import type { Repository } from '../git/repository.ts';

export function globMatcher(globs: string[]): (path: string) => boolean {
  const clean = globs.map((glob) =>
    glob
      .trim()
      .replace(/\\(?![[\](){}])/g, '/')
      .replace(/^(!?)(\.\/)+/, '$1'),
  );
  const wanted = clean.filter((glob) => glob !== '' && !glob.startsWith('!'));
  const ignore = clean.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  return wanted.length === 0 ? (): boolean => false : picomatch(wanted, { dot: true, ignore });
}

/** What is not the project's own code, as far as names and git's attributes tell. */
export interface Unwanted {
  why(path: string): 'ignored' | 'excluded' | 'vendored' | 'generated' | 'binary' | undefined;
  /** What `linguist-generated` says, which overrules a guess from the content. */
  markedGenerated(path: string): boolean | undefined;
}

export async function findUnwanted(
  repo: Repository,
  files: string[],
  exclude: string[] = [],
): Promise<Unwanted> {
  const { attributes, trackedIgnored } = await readPathRules(repo, files);
  const excluded = globMatcher(exclude.flatMap((glob) => [glob, `${glob.replace(/\/$/, '')}/**`]));
  const marked = (path: string, name: string): boolean | undefined => {
    const value = attributes.get(path)?.[name];
    return value === undefined ? undefined : value === 'set' || value === 'true';
  };
  const markedGenerated = (path: string): boolean | undefined => marked(path, 'linguist-generated');
  const why: Unwanted['why'] = (path) => {
    if (trackedIgnored.has(path)) return 'ignored';
    if (excluded(path) || path.startsWith('.ratchet/')) return 'excluded';
    if (marked(path, 'linguist-vendored') ?? isVendored(path)) return 'vendored';
    if (markedGenerated(path) ?? hasGeneratedName(path)) return 'generated';
    return marked(path, 'binary') || attributes.get(path)?.filter === 'lfs' ? 'binary' : undefined;
  };
  return { why, markedGenerated };
}
