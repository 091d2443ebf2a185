import * as z from 'zod';
import { requireHome } from '../run/migrations/home.ts';
import {
  approveMigration,
  refineMigration,
  skipMigration,
  startMigration,
} from '../run/migrations/requests.ts';
import { doctorMigrations, listMigrations, showMigration } from '../run/migrations/show.ts';
import { MAX_TEXT_LENGTH } from '../settings/schema.ts';
import { RatchetError } from '../system/errors.ts';
import { defineTool, RUNS_PROJECT_CODE, type Tool, type ToolCall, type ToolResult } from './tool.ts';

const ACTIONS = ['list', 'show', 'doctor', 'start', 'refine', 'approve', 'skip'] as const;
const TO_PLAN = 'Call run_next for the next stage of planning.';

type Action = (caller: ToolCall, name?: string, message?: string) => Promise<ToolResult>;

function named(name: string | undefined): string {
  if (name) return name;
  throw new RatchetError(
    'usage',
    "That action needs a migration's name.",
    'Call migration with no arguments to list them.',
  );
}

const DOING: Record<(typeof ACTIONS)[number], Action> = {
  list: async (caller) => ({
    dir: requireHome(caller).dir,
    migrations: listMigrations(caller),
    next: 'Call migration with action `show` and a name, or `start` for a new one.',
  }),
  show: async (caller, name) => ({
    ...showMigration(caller, named(name)),
    next: 'If it waits for a person, show them the plan, `reason` and `asks`, and ask: approve, refine or skip?',
  }),
  doctor: async (caller, name) => ({
    faults: doctorMigrations(caller, name),
    next: 'Tell the user each fault. `refine` can mend a plan.',
  }),
  start: async (caller, name, goal) => ({
    ...(await startMigration(caller, { name, goal }, { goOn: true })),
    next: TO_PLAN,
  }),
  refine: async (caller, name, text) => ({
    ...(await refineMigration(caller, named(name), { text }, { goOn: true })),
    next: TO_PLAN,
  }),
  approve: async (caller, name) => ({
    ...(await approveMigration(caller, named(name))),
    next: 'To do its phases now, call run_start with `migration` set to its name. Any later run does them too.',
  }),
  skip: async (caller, name, reason) => ({
    ...(await skipMigration(caller, named(name), reason)),
    next: 'Tell the user.',
  }),
};

export const migrationTool: Tool = defineTool({
  name: 'migration',
  description:
    "Work too big for one commit, in phases. `start` and `refine` open a run of planning steps. `approve` and `skip` are the user's decisions alone.",
  input: {
    action: z.enum(ACTIONS).optional().describe('Default: list.'),
    name: z.string().min(1).max(1000).optional(),
    message: z.string().max(MAX_TEXT_LENGTH).optional().describe('The goal, the feedback, or why to skip.'),
  },
  annotations: RUNS_PROJECT_CODE,
  turn: 'waits',
  call: ({ action = 'list', name, message }, caller) => DOING[action](caller, name, message),
});
