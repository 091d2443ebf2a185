import { pathArgument, quote } from '../../detect/shell.ts';
import { typed, type Word } from '../steps.ts';

/** Past this many, a list of files would make too long a command. */
export const MOST_FILES = 200;

/** The project's tests, by path from the folder that the runner starts in. */
export interface Selection {
  reaching: string[];
  others: string[];
  /** The name of the crate that holds a file. */
  crateOf(path: string): string | undefined;
}

export interface Runner {
  /** How a call starts, as one text. */
  start: RegExp;
  /** Arguments that run no test which `args` would not, or `undefined` where it cannot be narrowed. */
  narrow(args: Word[], selection: Selection): string[] | undefined;
  /** Arguments that stop at the first failure, and leave out what checks more than tests do. */
  hurry?(args: string[], stopsEarly: boolean): string[];
}

export function withFiles(
  options: string[],
  files: string[],
  spell: (path: string) => string = pathArgument,
): string[] | undefined {
  return files.length > 0 && files.length <= MOST_FILES
    ? [...options, ...files.map((file) => spell(file))]
    : undefined;
}

/** Where a file that is named would run even though the settings exclude it, the others are left out instead. */
export function ignoring(args: Word[], others: string[], flag: string): string[] | undefined {
  return withFiles(typed(args), others, (path) => `${flag}${quote(path)}`);
}

export function adding(flag: string, without: RegExp): Runner['hurry'] {
  return (args, stopsEarly) => [...args.filter((arg) => !without.test(arg)), ...(stopsEarly ? [flag] : [])];
}
