import { impactTool, renameTool, scanTool } from './analysis-tools.ts';
import { attemptCommit, attemptReset, stepAnswer } from './attempt-tools.ts';
import { runFinish } from './finish-tool.ts';
import { migrationTool } from './migration-tool.ts';
import { configureTool, statusTool, targetsResolve, validateTool } from './project-tools.ts';
import { checkTool, reviewTool } from './review-tools.ts';
import { runNext, runStart } from './run-tools.ts';
import { insightsWrite, tasteRead, tasteWrite } from './taste-tools.ts';
import type { Tool } from './tool.ts';
import { undoTool } from './undo-tool.ts';

export const TOOLS: Tool[] = [
  statusTool,
  configureTool,
  targetsResolve,
  scanTool,
  impactTool,
  renameTool,
  validateTool,
  runStart,
  runNext,
  attemptCommit,
  attemptReset,
  stepAnswer,
  runFinish,
  undoTool,
  checkTool,
  reviewTool,
  tasteRead,
  tasteWrite,
  insightsWrite,
  migrationTool,
];
