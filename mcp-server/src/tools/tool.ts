import type { ToolAnnotations } from '@modelcontextprotocol/sdk/types.js';
import * as z from 'zod';
import type { Caller } from '../run/caller.ts';

export type ToolResult = object & { next: string };

export interface ToolCall extends Caller {
  /** The folder that the host works in, from which relative paths are tried first. */
  from: string;
}

/** How a call stands to the one that may still be at work in the checkout. */
export type Turn = 'any-time' | 'waits' | 'interrupts';

export interface Tool {
  name: string;
  description: string;
  input: z.ZodObject;
  annotations: ToolAnnotations;
  turn: Turn;
  /** Calls with the same key are one piece of work, asked about again. */
  key(args: Record<string, unknown>): string;
  call(args: Record<string, unknown>, caller: ToolCall): Promise<ToolResult>;
}

interface Definition<Shape extends z.ZodRawShape>
  extends Pick<Tool, 'name' | 'description' | 'annotations' | 'turn'> {
  input: Shape;
  /** For work that is the same whatever words a second call uses. */
  ignoresArgumentsWhenRepeated?: boolean;
  call(args: z.infer<z.ZodObject<Shape>>, caller: ToolCall): Promise<ToolResult>;
}

export const READS: ToolAnnotations = { readOnlyHint: true, openWorldHint: false };
export const OVERWRITES: ToolAnnotations = {
  readOnlyHint: false,
  destructiveHint: true,
  openWorldHint: false,
};
/** The project's checks and hooks can do anything, and run outside a host's sandbox. */
export const RUNS_PROJECT_CODE: ToolAnnotations = {
  readOnlyHint: false,
  destructiveHint: true,
  openWorldHint: true,
};

const repo: z.ZodOptional<z.ZodString> = z.string().optional();

export function defineTool<Shape extends z.ZodRawShape>(definition: Definition<Shape>): Tool {
  const { name, input, ignoresArgumentsWhenRepeated, call } = definition;
  return {
    ...definition,
    // Strict, since a mistyped `paths` would otherwise clean the whole repository.
    input: z.strictObject({ ...input, repo }),
    key: (args) => (ignoresArgumentsWhenRepeated ? name : name + JSON.stringify(args)),
    call: (args, caller) => call(args as z.infer<z.ZodObject<Shape>>, caller),
  };
}
