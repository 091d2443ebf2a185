import { clip } from '../../system/wording.ts';
import type { PhaseWork } from '../migrations/phase.ts';
import { fenced } from './parts.ts';

const PHASE_BYTES = 9000;

export function phaseText({ migration, phase, file }: PhaseWork): string {
  const path = `${migration.folder}/${phase.file}`;
  const text = clip(file.text, PHASE_BYTES, `\n… read the rest in ${path}`);
  return `It is ${path}, of the plan in ${migration.folder}/plan.md.\n\n${fenced(text, 'markdown')}`;
}
