import { findPlace } from '../migrations/store.ts';
import { DEFAULT_EVIDENCE, DEFAULT_REVIEW, type Settings } from '../settings/schema.ts';
import type { Targeting } from '../targets/target.ts';
import { requireDir } from './migrations/home.ts';
import type { Project } from './project.ts';
import type { RunOptions } from './state.ts';

const DEFAULT_ATTEMPTS = 2;
const DEFAULT_CONSECUTIVE_FAILURES = 3;

export interface StartRequest
  extends Targeting,
    Settings,
    Pick<RunOptions, 'refactoringPrompt' | 'fixPrompt' | 'jobs' | 'shard'> {
  /** Serves where neither the request nor the settings cap the visits. */
  defaultMaxRefactors?: number;
  /** Do migrations, and no cleanup. */
  focusOnLiveMigrations?: boolean;
  /** Do this migration, and nothing else. */
  migration?: string;
  worktree?: boolean;
}

export function isForMigrations({ focusOnLiveMigrations, migration }: StartRequest): boolean {
  return focusOnLiveMigrations === true || migration !== undefined;
}

function migrationsOf(request: StartRequest, { repo, migrationsDir }: Project): RunOptions['migrations'] {
  const dir = isForMigrations(request) ? requireDir(migrationsDir) : migrationsDir;
  if (!dir) return undefined;
  const only = request.migration && findPlace({ root: repo.root, dir }, request.migration).name;
  // The builtin agent can neither plan nor do a phase, and two shards would do the same one.
  const isLeftOut = request.focus === 'removable' || (request.shard?.index ?? 1) > 1;
  return { dir, work: isLeftOut ? 'none' : 'all', only };
}

export function optionsOf(request: StartRequest, project: Project): RunOptions {
  const { settings } = project;
  return {
    scopeInstruction: request.scopeInstruction,
    focus: request.focus,
    exclude: settings.exclude,
    thresholds: settings.thresholds,
    maxChangedLines: settings.maxChangedLines,
    protectedPaths: settings.protectedPaths,
    evidence: settings.evidence ?? DEFAULT_EVIDENCE,
    review: settings.review ?? DEFAULT_REVIEW,
    testsFirst: settings.testsFirst ?? true,
    maxRefactors: settings.maxRefactors ?? request.defaultMaxRefactors ?? 0,
    maxAttempts: settings.maxAttempts ?? DEFAULT_ATTEMPTS,
    maxConsecutiveFailures: settings.maxConsecutiveFailures ?? DEFAULT_CONSECUTIVE_FAILURES,
    allowRedBaseline: settings.allowRedBaseline ?? false,
    validationTimeout: settings.validationTimeout,
    silenceTimeout: settings.silenceTimeout,
    commitMessagePrefix: settings.commitMessagePrefix,
    refactoringPrompt: request.refactoringPrompt,
    fixPrompt: request.fixPrompt,
    model: settings.model,
    effort: settings.effort,
    maxAllowedEffort: settings.maxAllowedEffort,
    migrations: migrationsOf(request, project),
    setupCommand: settings.setupCommand,
    jobs: request.jobs,
    shard: request.shard,
  };
}
