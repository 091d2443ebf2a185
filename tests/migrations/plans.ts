import { CHECK, MATH, makeProject, type Project, SESSION, TOKEN } from '../support/project.ts';
import { connect } from '../support/server.ts';

export const NOW = '2030-01-10T12:00:00Z';
export const SETTINGS = JSON.stringify({
  liveMigrationsDir: 'plans',
  validationCommand: CHECK,
  evidence: 'off',
});
export const MOVED = [TOKEN, SESSION, MATH];

/** A phase that is done once its file has the line `// moved`. */
export function phaseText(file = TOKEN, sections = {}) {
  const all = {
    Files: `- \`${file}\``,
    Steps: '1. Add the line.',
    Verify: 'Read the file.',
    Precondition: `- exists: \`${file}\``,
    'Definition of Done': `- contains: \`// moved\` in \`${file}\``,
    'Required Effort': 'low',
    ...sections,
  };
  const body = Object.entries(all).flatMap(([title, text]) => (text ? [`## ${title}\n${text}\n`] : []));
  return `# A phase\n\n${body.join('\n')}`;
}

export function planFiles(name: string, phases: string[]) {
  return {
    [`plans/${name}/plan.md`]: '# Move things\n',
    ...Object.fromEntries(phases.map((text, at) => [`plans/${name}/phase-${at + 1}-p${at + 1}.md`, text])),
  };
}

export function migrationFiles(name: string, phases = [phaseText()], changes = {}) {
  const manifest = {
    name,
    status: 'ready',
    created_at: '2030-01-01T00:00:00.000-07:00',
    last_touch: '2030-01-09T00:00:00.000-07:00',
    current_phase: 'p1',
    phases: phases.map((_, at) => ({
      name: `p${at + 1}`,
      file: `phase-${at + 1}-p${at + 1}.md`,
      done: false,
      precondition: '',
    })),
    ...changes,
  };
  return { ...planFiles(name, phases), [`plans/${name}/manifest.json`]: JSON.stringify(manifest) };
}

export function projectWith(files = {}) {
  const project = makeProject({ '.ratchet/config.json': SETTINGS, ...files });
  project.env.RATCHET_NOW = NOW;
  return project;
}

export const manifestOf = (project: Project, name = 'move') =>
  JSON.parse(project.read(`plans/${name}/manifest.json`));

export async function migrating(project: Project, args = {}) {
  const server = await connect(project);
  await server.call('run_start', { focusOnLiveMigrations: true, ...args });
  return withSteps(server);
}

export function withSteps(server) {
  return {
    ...server,
    next: () => server.call('run_next'),
    step: async () => (await server.call('run_next')).step,
    answer: (answer) => server.call('step_answer', { answer }),
  };
}
