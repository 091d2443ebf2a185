import type { Bench } from '../bench.ts';
import { type ChangedFunction, type CodeChange, TOP_LEVEL } from '../changed-code.ts';
import { LEVELS } from '../evidence.ts';
import { type Dialect, dialectOf } from './dialects.ts';
import { type Plan, planFor } from './plan.ts';
import { crash, type Probe } from './probe.ts';
import { type Finding, Prober, type Tally, unknown, unnoticedChange } from './prober.ts';
import { counterpart, type Definition, readSides, type Sides, usedBy } from './sides.ts';
import { quoted } from './syntax.ts';
import { changeAtTopLevel } from './top-level.ts';

export interface ProbeRequest {
  bench: Bench;
  /** Whether the tests pass on the copy as it is. It costs a run, so it is asked only before the first probe. */
  isUsable(): Promise<boolean>;
  changes: CodeChange[];
  /** What other means have settled, to which the probes add the rest. */
  findings: Map<ChangedFunction, Finding>;
  /** Those that inputs reached only in part, with what is found of them unless their paths are the same. */
  partly: Map<ChangedFunction, Finding>;
  wanted: 'pinned' | 'run';
  tally: Tally;
}

const UNUSABLE: Finding = unknown('the tests do not pass on a copy');

/** No probe can stand for what the reading had to assume, so that is left to a reviewer. */
function withAssumptions(pinned: Finding, plan: Plan): Finding {
  if (plan.kind !== 'same' || plan.assumed.length === 0) return pinned;
  return unknown(`old and new take the same steps, provided that ${plan.assumed.join(', and that ')}`);
}

function weakestOf(findings: Finding[]): Finding | undefined {
  return findings.toSorted((a, b) => LEVELS.indexOf(b.level) - LEVELS.indexOf(a.level))[0];
}

/** The functions that both sides have, and that use a definition. */
function usersOf(definition: Definition, sides: Sides): ChangedFunction[] {
  return [sides.before, sides.after].flatMap((side) => {
    const other = side === sides.before ? sides.after : sides.before;
    return [...side.functions]
      .filter(([changed, node]) => counterpart(changed, other) && usedBy(node, side).has(definition))
      .map(([changed]) => changed);
  });
}

/** Where a function that left its file now stands. */
function newPlaceOf(changed: ChangedFunction, sides: Sides): ChangedFunction | undefined {
  return changed.name === TOP_LEVEL || changed.after ? undefined : counterpart(changed, sides.after);
}

/** For what is no function of both sides: it is as well known as the functions that use what it defines. */
function follow(changed: ChangedFunction, sides: Sides, findings: ProbeRequest['findings']): Finding {
  const isTop = changed.name === TOP_LEVEL;
  const why = isTop ? changeAtTopLevel(changed.file, sides) : undefined;
  if (why) return unnoticedChange(why);
  const moved = newPlaceOf(changed, sides);
  const own = [sides.before, sides.after].flatMap(({ definitions }) =>
    [...definitions.values()].filter((each) => each.changed === changed),
  );
  const unused = own.find((definition) => usersOf(definition, sides).length === 0);
  if (unused || (!isTop && !moved && own.length === 0))
    return unknown(
      `${quoted(unused?.name ?? changed.name)} comes or goes with no change to a function that uses it`,
    );
  const users = moved ? [moved] : own.flatMap((definition) => usersOf(definition, sides));
  const found = weakestOf(users.flatMap((user) => findings.get(user) ?? []));
  if (!found)
    return isTop && users.length === 0 ? { level: 'inert', how: 'imports' } : unknown('nothing measures it');
  return { level: found.level, how: moved ? found.how : `as part of what uses it: ${found.how}` };
}

interface Planned {
  plan: Plan;
  crash: Probe | undefined;
  /** What inputs that reached it in part have shown. */
  sofar: Finding | undefined;
}

async function findingBy(
  request: ProbeRequest,
  prober: Prober,
  { plan, crash, sofar }: Planned,
): Promise<Finding> {
  const { wanted } = request;
  if (sofar && (plan.kind !== 'same' || wanted === 'run')) return sofar;
  if (!(await request.isUsable())) return sofar ?? UNUSABLE;
  if (wanted === 'run')
    return prober.ifRun(crash, { level: 'run', how: 'the tests run it, and no more was asked' });
  const found = await prober.carryOut(plan, crash);
  return found.level === 'pinned' ? withAssumptions(found, plan) : (sofar ?? found);
}

async function probeFamily(request: ProbeRequest, changes: CodeChange[], dialect: Dialect): Promise<void> {
  const { bench, findings, partly, tally } = request;
  const open = changes.flatMap(({ functions }) => functions).filter((changed) => !findings.has(changed));
  if (open.length === 0) return;
  const sides = await readSides(changes);
  const prober = new Prober(bench, changes, sides, tally);
  for (const changed of open) {
    const [node, old] = [sides.after.functions.get(changed), counterpart(changed, sides.before)];
    const plan = node && old && planFor(old, changed, sides, dialect);
    const sofar = partly.get(changed);
    if (!plan) continue;
    findings.set(changed, await findingBy(request, prober, { plan, crash: crash(node, dialect), sofar }));
  }
  const followers = open.filter((changed) => !findings.has(changed));
  await settleFollowers(request, followers, sides, prober, dialect);
}

/** Functions with no plan of their own take their level from their new place, or from what uses them. */
async function settleFollowers(
  request: ProbeRequest,
  followers: ChangedFunction[],
  sides: Sides,
  prober: Prober,
  dialect: Dialect,
): Promise<void> {
  const { findings, partly } = request;
  // A function that moved is known by its new place, before anything that it uses is known by it.
  const hasMoved = (changed: ChangedFunction): number => Number(!!newPlaceOf(changed, sides));
  for (const changed of followers.sort((a, b) => hasMoved(b) - hasMoved(a))) {
    let found = follow(changed, sides, findings);
    const fresh = sides.after.functions.get(changed);
    // Its users may be pinned on paths that never call it.
    if (fresh && found.level === 'pinned' && !partly.has(changed) && !prober.wasNoticedIn(fresh))
      found = (await request.isUsable()) ? await prober.ifRun(crash(fresh, dialect), found) : UNUSABLE;
    const sofar = partly.get(changed);
    findings.set(changed, sofar && found.level !== 'pinned' ? sofar : found);
  }
}

/** Gives each changed function that has no finding yet its own. */
export async function probeChanges(request: ProbeRequest): Promise<void> {
  const families = new Map<Dialect | undefined, CodeChange[]>();
  for (const change of request.changes) {
    const dialect = dialectOf(change.language.grammar);
    families.set(dialect, [...(families.get(dialect) ?? []), change]);
  }
  for (const [dialect, changes] of families) {
    if (dialect) await probeFamily(request, changes, dialect);
    else
      for (const changed of changes.flatMap(({ functions }) => functions))
        request.findings.set(changed, unknown('its language is not read in full, so it has no probes'));
  }
}
