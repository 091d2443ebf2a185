import { type Effort, effortNamed } from '../settings/effort.ts';
import { type Condition, conditionOf } from './conditions.ts';

export const PHASE_FILE: RegExp = /^phase-(\d+)-(.+)\.md$/i;

export interface PlannedFile {
  /** A path, a folder or a glob. */
  path: string;
  isNew: boolean;
  isRemoved: boolean;
}

export interface PhaseFile {
  text: string;
  /** By lower-case title. */
  sections: Map<string, string>;
  precondition?: string;
  definitionOfDone?: string;
  /** Old files say "Ready When". */
  isOld: boolean;
  files: PlannedFile[];
  interfaceChanges: string[];
  effort?: Effort;
  effortReason?: string;
}

function titleOf(line: string): string | false {
  return /^ {0,3}##\s/.test(line) && line.replace(/[#:*]/g, '').trim().replace(/\s+/g, ' ').toLowerCase();
}

/** A heading inside fenced code is code. */
export function sectionsOf(text: string): Map<string, string> {
  const sections = new Map<string, string[]>();
  let lines: string[] = [];
  let fence: string | undefined;
  for (const line of text.split('\n')) {
    const mark = /^\s*(```+|~~~+)/.exec(line)?.[1];
    if (mark && (!fence || mark.startsWith(fence))) fence = fence ? undefined : mark;
    const title = !fence && titleOf(line);
    if (title) {
      lines = sections.get(title) ?? [];
      sections.set(title, lines);
    } else lines.push(line);
  }
  return new Map([...sections].map(([title, body]) => [title, body.join('\n').trim()]));
}

/** Each bullet or paragraph, on one line. "None" is no item. */
export function itemsOf(section: string = ''): string[] {
  return section
    .split(/\n(?=[ \t]*(?:[-*+]|\d+[.)])\s)|\n[ \t]*\n/)
    .map((item) =>
      item
        .trim()
        .replace(/^([-*+]|\d+[.)])\s+(\[[ xX]\]\s+)?/, '')
        .split('\n')
        .map((line) => line.trim())
        .join(' '),
    )
    .filter((item) => item !== '' && !/^none\.?$/i.test(item));
}

export function conditionsIn(section: string | undefined): Condition[] {
  return itemsOf(section).map(conditionOf);
}

function firstName(item: string): string {
  return /`([^`]+)`/.exec(item)?.[1] ?? item.split(' ')[0] ?? '';
}

function plannedFile(item: string): PlannedFile {
  const path = firstName(item)
    .replaceAll('\\', '/')
    .replace(/^\.\/|\/$/g, '');
  return { path, isNew: /\(new\b/i.test(item), isRemoved: /\((removed|deleted)\b/i.test(item) };
}

export function parsePhaseFile(text: string): PhaseFile {
  const sections = sectionsOf(text);
  const field = (title: string): string | undefined =>
    sections.get(title) ?? new RegExp(`^${title.replace(' ', '_')}: *(.+)$`, 'im').exec(text)?.[1];
  return {
    text,
    sections,
    precondition: sections.get('precondition') || sections.get('ready when') || undefined,
    definitionOfDone: sections.get('definition of done') || undefined,
    isOld: !sections.has('precondition') && sections.has('ready when'),
    files: itemsOf(sections.get('files')).map(plannedFile),
    interfaceChanges: itemsOf(sections.get('interface changes')).map(firstName),
    effort: effortNamed(/[a-z]+/i.exec(field('required effort') ?? '')?.[0]),
    effortReason: field('effort reason'),
  };
}

/** An old file with no Definition of Done has only "Ready When" to say what the phase must reach. */
export function doneWhen({ definitionOfDone, isOld, precondition }: PhaseFile): string | undefined {
  return definitionOfDone ?? (isOld ? precondition : undefined);
}

export function commandsIn({ precondition, definitionOfDone }: PhaseFile): string[] {
  return [...conditionsIn(precondition), ...conditionsIn(definitionOfDone)].flatMap((condition) =>
    condition.kind === 'command' ? [condition.command] : [],
  );
}

/** For a phase that lists no files: those of the project that its text names, but for what it rules out. */
export function filesNamedIn({ sections }: PhaseFile, existing: Set<string>): string[] {
  const text = [...sections]
    .flatMap(([title, body]) => (/out of scope/.test(title) ? [] : [body]))
    .join('\n');
  return [...new Set(text.match(/[\w@./-]+/g))]
    .map((word) => word.replace(/\.$/, ''))
    .filter((word, at, all) => existing.has(word) && all.indexOf(word) === at);
}
