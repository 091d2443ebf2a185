import { appendFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { isRecord, parseOrUndefined } from '../../system/json.ts';
import { MEGABYTE } from '../../system/text.ts';
import { clip, printable } from '../../system/wording.ts';
import type { StepRequest } from '../agent.ts';
import type { Host, Transcript } from './host.ts';

const LONGEST_LINE: number = 16 * MEGABYTE;
const SHOWN_BYTES = 2000;

/** Follows a host's output as it comes. */
export class Listener {
  readonly transcript: Transcript = { refusals: 0, spent: {} };
  hasEvents: boolean = false;
  private readonly decoder: StringDecoder = new StringDecoder();
  private unfinished: string = '';

  constructor(
    private readonly host: Host,
    private readonly request: StepRequest,
  ) {}

  add(chunk: Buffer): void {
    const lines = this.decoder.write(chunk).split('\n');
    lines[0] = this.unfinished + lines[0];
    this.unfinished = lines.pop() ?? '';
    if (this.unfinished.length > LONGEST_LINE) this.unfinished = '';
    for (const line of lines) this.readLine(line);
  }

  private readLine(line: string): void {
    // Standard error comes mixed in, and may have left a line unfinished.
    const event = parseOrUndefined(line.slice(Math.max(line.indexOf('{"'), 0)));
    if (!isRecord(event) || typeof event.type !== 'string') return void this.show(line);
    this.hasEvents = true;
    const { shown = [], edited = [] } = this.host.read(event, this.transcript) ?? {};
    for (const text of shown) this.show(text);
    for (const file of edited) this.claim(file);
  }

  private show(text: string): void {
    if (text.trim()) this.request.onOutput?.(Buffer.from(`${clip(printable(text), SHOWN_BYTES)}\n`));
  }

  /** As the plugin's hook does, so that the edits of a call that never answers are rolled back too. */
  private claim(file: string): void {
    const { step, workspace } = this.request;
    const path = relative(workspace, resolve(workspace, file)).split(sep).join('/');
    if (step.kind !== 'edit' || path.startsWith('../')) return;
    try {
      appendFileSync(join(step.folder, 'edits.jsonl'), `${JSON.stringify({ version: 1, path })}\n`);
    } catch {
      // The gate then asks whose change it is.
    }
  }
}
