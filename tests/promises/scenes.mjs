// What make-sample.mjs plays. A new stored format gets a new scene.
import { join } from 'node:path';

export const FILES = {
  'src/a.js': 'exports.a = 1;\n',
  'src/b.js': 'exports.b = 2;\n',
  'src/c.js': 'exports.c = 3;\n',
  'deploy.sh': 'ls\n',
};

const CHECK = '! grep -rn BROKEN src';
const answer = (value) => `echo '${JSON.stringify(value)}'`;
const adds = (line, summary) =>
  `echo '${line}' >> "$RATCHET_FILES"; ${answer({ summary, why: 'It reads better.' })}`;
const HAS_NOTHING = answer({ outcome: 'nothing-to-do', why: 'It is clean.' });

const tasteOf = (sentence) => `---
taste-scoping-version: 1
rules:
  - id: no-var
    rule: Never declare with var.
    severity: hard
    good: const a = 1;
    bad: var a = 1;
    detector: { pattern: '\\bvar\\s' }
---
- ${sentence}
`;

const PHASE = `# Mark it

## Files
- \`src/c.js\`

## Steps
1. Add the line.

## Verify
Read the file.

## Precondition
- exists: \`src/c.js\`

## Definition of Done
- contains: \`// moved\` in \`src/c.js\`

## Required Effort
low
`;

export const SCENES = {
  /** Settings, a run that ended, and one that crashed in an attempt. */
  async runs({ root, ratchet, git, append, hook, converse }) {
    ratchet('init', '--shared', '--validation-command', CHECK);
    ratchet('init', '--commit-message-prefix', 'tidy', '--max-attempts', '1');
    git('add', '.ratchet');
    git('commit', '--quiet', '--message=Share the settings');
    const agent = `case "$RATCHET_FILES" in
      *a.js) if grep -q tidy src/a.js; then ${HAS_NOTHING}; else ${adds('// tidy', 'note the constant')}; fi;;
      *b.js) ${adds('// BROKEN', 'break it')};;
      *) ${HAS_NOTHING};; esac`;
    ratchet('run', 'src', '--agent-command', agent);
    await converse(async (call) => {
      await call('run_start', { paths: ['src/c.js'] });
      hook('record-owner.mjs', {});
      await call('run_next');
      append('src/c.js', "require('./d.js');");
      append('src/d.js', '// half done');
      hook('record-edit.mjs', { tool_input: { file_path: join(root, 'src/d.js') } });
    });
  },

  /** Tastes, a migration, a refusal, a held change, a report, a run to resume, and an interview cut short. */
  async reviews({ ratchet, git, write, program, converse }) {
    ratchet('init', '--validation-command', CHECK, '--live-migrations-dir', 'plans', '--review', 'never');
    await converse(async (call) => {
      for (const scope of ['global', 'project', 'team'])
        await call('taste_write', { scope, content: tasteOf(`Follow the ${scope} taste.`) });
      git('add', '.ratchet');
      git('commit', '--quiet', '--message=Share the taste');
      await call('migration', { action: 'start', name: 'move', message: 'Mark the third file.' });
      const stages = [
        [{ 'approaches/one.md': 'One way.\n' }, {}],
        [{}, { approach: 'one', why: 'It is the only one.' }],
        [{ 'plan.md': '# Mark the third file\n', 'phase-1-mark.md': PHASE }, {}],
        [{}, { approve: true, findings: [] }],
        [{}, { decision: 'ready', why: 'It is sound.' }],
      ];
      for (const [files, reply] of stages) {
        if (!(await call('run_next')).step) break;
        for (const [path, text] of Object.entries(files)) write(`plans/move/${path}`, text);
        await call('step_answer', { answer: reply });
      }
      await call('run_finish');
    });
    const cleans = (edit) =>
      `if [ "$RATCHET_STEP" = classify ]; then ${answer({ decision: 'cohesive-cleanup', why: 'It is small.' })}; else ${edit}; fi`;
    ratchet('run-once', 'src/a.js', '--agent-command', cleans(adds('// tidy', 'note the constant')));
    ratchet('undo', '--reason', 'It needs no note.');
    ratchet('run-once', 'deploy.sh', '--agent-command', cleans(adds('pwd', 'show the folder')));
    ratchet(
      'run',
      '--globs',
      'src/[ab].js',
      '--max-refactors',
      '1',
      '--agent-command',
      cleans(adds('// sorted', 'sort it')),
    );
    ratchet('report');
    program('claude', 'echo "- Half a" > .ratchet/taste.md; kill -9 $PPID');
    ratchet('taste', '--refine', '--with', 'claude');
  },

  /** A conversation that crashed in a worktree, with one commit made and an attempt open. */
  async worktree({ ratchet, append, converse }) {
    ratchet('init', '--validation-command', CHECK);
    await converse(async (call) => {
      await call('run_start', { globs: ['src/[ab].js'], worktree: true });
      const { repo } = await call('status');
      const edit = async () => append(join(repo, (await call('run_next')).step.files[0]), '// tidy');
      await edit();
      await call('attempt_commit', { summary: 'note the constant', why: 'It reads better.' });
      await edit();
    });
  },
};
