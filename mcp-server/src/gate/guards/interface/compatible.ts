import type { Export, Parameter } from './dialect.ts';

/** A type that is only written down, or left to inference, is no change. */
function sameType(was: string | undefined, now: string | undefined): boolean {
  return was === undefined || now === undefined || was === now;
}

function heirOf(old: Parameter, position: number, now: Parameter[]): Parameter | undefined {
  const byName = now.find(({ name }) => name === old.name);
  if (old.named === 'must')
    return old.rest ? now.find(({ rest, named }) => rest && named) : byName?.named && byName;
  const placed = now.filter(({ named }) => named !== 'must');
  const heir = placed[position] ?? placed.find(({ rest }) => rest);
  if (old.rest) return heir?.rest ? heir : undefined;
  if (old.named) return heir === byName && heir?.named ? heir : undefined;
  return byName && byName !== heir && /\w\w/.test(old.name) ? undefined : heir;
}

function takesSameCalls(was: Parameter[], now: Parameter[]): boolean {
  const heirs = was.map((old, position) => heirOf(old, position, now));
  return (
    was.every((old, position) => {
      const heir = heirs[position];
      return heir && sameType(old.type, heir.type) && (!old.optional || heir.optional || heir.rest);
    }) && now.every((parameter) => heirs.includes(parameter) || parameter.optional || parameter.rest)
  );
}

/** Whether code that used `was` can use `now`, as far as their declarations show. */
export function isCompatible(was: Export, now: Export): boolean {
  if (!was.parameters !== !now.parameters) return was.type === undefined || now.type === undefined;
  return sameType(was.type, now.type) && takesSameCalls(was.parameters ?? [], now.parameters ?? []);
}
