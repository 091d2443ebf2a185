import type { Problem } from '../../problem.ts';

const MOST_IN_A_FILE = 5;

/** One problem for each place, faults first, and no more in a file than anyone would read. */
export function firstFew(problems: Problem[]): Problem[] {
  const [places, counts] = [new Set<string>(), new Map<string | undefined, number>()];
  return problems
    .toSorted((one, other) => Number(one.needsPerson ?? false) - Number(other.needsPerson ?? false))
    .filter(({ code, file, line }) => {
      const place = `${code} ${file}:${line}`;
      if (places.has(place)) return false;
      places.add(place);
      counts.set(file, (counts.get(file) ?? 0) + 1);
      return (counts.get(file) ?? 0) <= MOST_IN_A_FILE;
    });
}
