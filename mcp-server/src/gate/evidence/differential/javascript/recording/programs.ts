import { mapChildren, type Program, referencesOf, renumbered, type Step, type Value } from '../program.ts';
import type { Line } from './lines.ts';

const MOST_REACHING = 400;
const MOST_OTHERS = 100;
const LONGEST_HISTORY = 12;
const LONGEST_PROGRAM = 60;

export interface Recording {
  /** The changed functions that ran, by their places in the list of them. */
  ran: Set<number>;
  seeds: Program[];
  innerSeeds: Program[];
}

/** What a step acts on: a result, or a module's export. */
function subjectOf({ target: { from, path } }: Step): string {
  return typeof from === 'number' ? String(from) : `${from} ${path[0] === 'default' ? '' : (path[0] ?? '')}`;
}

function withWhatTheyNeed(ids: number[], steps: Map<number, Step>): number[] {
  const needed = new Set(ids);
  for (const id of needed) {
    const step = steps.get(id);
    if (!step || needed.size > LONGEST_PROGRAM) return [];
    for (const { from } of referencesOf(step)) if (typeof from === 'number') needed.add(from);
  }
  return [...needed].sort((a, b) => a - b);
}

/** Numbered from 0, so that programs which do the same read the same. */
function withOwnSpyIds(program: Program): Program {
  const ids: unknown[] = [];
  const own = (value: Value): Value => {
    if (typeof value !== 'object' || value?.is !== 'spy') return mapChildren(value, own);
    if (!ids.includes(value.id)) ids.push(value.id);
    return { ...value, id: ids.indexOf(value.id) };
  };
  return program.map((step) => ({ ...step, args: step.args.map(own) }));
}

/** Each step alone, and after what was done to the same object before it. */
function programsOf(lines: Line[]): { program: Program; reaches: boolean }[] {
  const steps = new Map(lines.flatMap((line) => ('step' in line ? [[line.id, line.step] as const] : [])));
  const reached = new Set(lines.flatMap((line) => ('reached' in line ? [line.reached] : [])));
  const histories = new Map<string, number[]>();
  const settings = new Map<string | number, number>();
  return [...steps].flatMap(([id, step]) => {
    const { from } = step.target;
    const history = [...(histories.get(subjectOf(step)) ?? []), id].slice(-LONGEST_HISTORY);
    if (typeof from === 'number') histories.set(subjectOf(step), history);
    else if (step.does === 'set') settings.set(from, id);
    const setting = settings.get(from);
    return [[id], setting ? [setting, id] : history].flatMap((wanted) => {
      const ids = withWhatTheyNeed(wanted, steps);
      const program = ids.map((each) => renumbered(steps.get(each) as Step, (old) => ids.indexOf(old)));
      return ids.length > 0 ? [{ program, reaches: ids.some((each) => reached.has(each)) }] : [];
    });
  });
}

/** Sorted, since processes finish in any order, and then taken at even steps. */
function spread(programs: Program[], most: number): Program[] {
  const texts = [...new Set(programs.map((program) => JSON.stringify(withOwnSpyIds(program))))].sort();
  const length = Math.min(most, texts.length);
  return Array.from({ length }, (_, at) =>
    JSON.parse(texts[Math.floor((at * texts.length) / length)] as string),
  );
}

export function readRecording(files: Line[][]): Recording {
  const programs = files.flatMap(programsOf);
  const those = (wanted: boolean): Program[] =>
    programs.filter(({ reaches }) => reaches === wanted).map(({ program }) => program);
  const lines = files.flat();
  const reaching = spread(those(true), MOST_REACHING);
  return {
    ran: new Set(lines.flatMap((line) => ('ran' in line ? [line.ran] : []))),
    seeds: [...reaching, ...spread(those(false), Math.max(MOST_OTHERS, MOST_REACHING - reaching.length))],
    innerSeeds: spread(
      lines.flatMap((line) => ('inner' in line ? [[line.inner]] : [])),
      MOST_OTHERS,
    ),
  };
}
