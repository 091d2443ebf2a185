/** The version that a new taste file is given. */
export const TASTE_VERSION = 1;

/** What an interview covers, each with the version that added it. */
const DIMENSIONS: [name: string, since: number][] = [
  ['error handling', 0],
  ['comments', 0],
  ['abstraction', 0],
  ['naming', 0],
  ['tests', 0],
  ['compatibility and dead code', 0],
  ['how large a change may be', 1],
  ['how a change is rolled out', 1],
];

export function dimensionsSince(version: number): string[] {
  return DIMENSIONS.filter(([, since]) => since > version).map(([name]) => name);
}
