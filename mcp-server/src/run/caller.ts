import type { Repository } from '../git/repository.ts';
import type { RunEvent } from '../report/events.ts';
import type { Notify } from '../system/stored.ts';

/** Who is asking the engine, and how to keep them informed. */
export interface Caller {
  repo: Repository;
  driver: 'conversation' | 'terminal';
  notify: Notify;
  signal?: AbortSignal;
  /** Asks a person directly. `undefined` where nobody can be asked. */
  confirm?: (question: string) => Promise<boolean | undefined>;
  onEvent?: (event: RunEvent) => void;
  onCommandOutput?: (chunk: Buffer) => void;
}
