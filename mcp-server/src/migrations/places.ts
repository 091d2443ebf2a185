import { globMatcher } from '../targets/unwanted.ts';

/** Which files a plan means by a path, a folder or a glob. */
export function placeMatcher(place: string): (path: string) => boolean {
  const plain = place.replace(/^\.\/|\/$/g, '');
  if (plain === '.' || plain === '') return () => true;
  const matches = /[*?{[]/.test(plain) ? globMatcher([plain]) : (): boolean => false;
  return (path) => path === plain || path.startsWith(`${plain}/`) || matches(path);
}

export function leavesRepository(place: string): boolean {
  return /^([/\\~]|[a-z]:)|(^|[/\\])(\.\.|\.git)([/\\]|$)/i.test(place);
}
