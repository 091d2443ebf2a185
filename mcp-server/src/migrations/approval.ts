import { type Manifest, touched } from './manifest.ts';
import { commandsIn, type PhaseFile } from './phase-file.ts';
import { UNDEFERRED } from './schedule.ts';
import { type Migration, readPhaseFile } from './store.ts';

/** What a plan may do only once a person has said yes. */
export interface Powers {
  commands: string[];
  interfaceChanges: string[];
}

export function powersAsked(migration: Migration): Powers {
  const phases = migration.manifest.phases
    .filter(({ done }) => !done)
    .flatMap(({ file }): PhaseFile | [] => readPhaseFile(migration, file) ?? []);
  return {
    commands: [...new Set(phases.flatMap(commandsIn))],
    interfaceChanges: [...new Set(phases.flatMap(({ interfaceChanges }) => interfaceChanges))],
  };
}

export function powersGiven({ own }: Manifest): Powers {
  return { commands: own.approved_commands ?? [], interfaceChanges: own.approved_interface_changes ?? [] };
}

/** The yes is kept word for word, so that a later edit of the plan is not covered by it. */
export function afterApproval(
  manifest: Manifest,
  { commands, interfaceChanges }: Powers,
  now: number,
): Manifest {
  const orNone = (list: string[]): string[] | undefined => (list.length > 0 ? list : undefined);
  return touched(manifest, now, UNDEFERRED, {
    failures: undefined,
    unverifiable: undefined,
    vouched: manifest.own.unverifiable ?? manifest.own.vouched,
    approved_commands: orNone(commands),
    approved_interface_changes: orNone(interfaceChanges),
  });
}
