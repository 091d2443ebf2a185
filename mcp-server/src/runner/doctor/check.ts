import { explain } from '../../system/errors.ts';

export type Subject = 'node' | 'git' | 'repository' | 'hosts' | 'settings' | 'taste' | 'state' | 'validation';

/** An `error` stands in the way of a run; a `note` only of something optional. */
export type Finding =
  { status: 'ok'; message: string } | { status: 'note' | 'error'; message: string; mend: string };

export type Check = Finding & { subject: Subject };

export function ok(message: string): Finding {
  return { status: 'ok', message };
}

export function note(message: string, mend: string): Finding {
  return { status: 'note', message, mend };
}

export function error(message: string, mend: string): Finding {
  return { status: 'error', message, mend };
}

/** Says what a run would say when it met the same failure. */
export function failure(thrown: unknown, status: 'note' | 'error' = 'error'): Finding {
  const { message, next } = explain(thrown);
  return { status, message, mend: next };
}
