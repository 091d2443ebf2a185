import { styleText } from 'node:util';
import type { RunEvent } from '../report/events.ts';
import { explain } from '../system/errors.ts';
import { oneLine } from '../system/wording.ts';

const TICK_MS = 1000;
const CLEAR_LINE = '\r\x1b[2K';

type Colour = 'green' | 'red' | 'yellow' | 'dim';

function colourOf({ type, outcome }: RunEvent): Colour | undefined {
  if (type === 'attempt-rejected' || outcome === 'failed') return 'red';
  if (outcome === 'held' || type === 'waiting') return 'yellow';
  if (outcome === 'committed') return 'green';
  return type.startsWith('validation') || type === 'usage' ? 'dim' : undefined;
}

/** A terminal gets colour and a ticking line; a pipe gets plain lines; with `--json`, only the result is on standard output. */
export class Output {
  readonly notices: string[] = [];
  readonly stream: NodeJS.WriteStream;
  readonly isTerminal: boolean;
  private ticker?: NodeJS.Timeout;

  constructor(private readonly json: boolean) {
    this.stream = json ? process.stderr : process.stdout;
    this.isTerminal = this.stream.isTTY === true && process.env.TERM !== 'dumb';
  }

  line(text: string, colour?: Colour): void {
    this.stopTicking();
    const painted = colour && this.isTerminal && !process.env.NO_COLOR ? styleText(colour, text) : text;
    this.stream.write(`${painted}\n`);
  }

  raw(chunk: Buffer): void {
    this.stopTicking();
    this.stream.write(chunk);
  }

  notice(text: string): void {
    this.notices.push(text);
    this.line(`Note: ${oneLine(text)}`, 'yellow');
  }

  /** A notice that stays off standard output, where a program reads the result. */
  aside(text: string): void {
    if (this.notices.includes(text)) return;
    this.notices.push(text);
    process.stderr.write(`Note: ${oneLine(text)}\n`);
  }

  event(event: RunEvent): void {
    this.stopTicking();
    // The closing lines, or the error, say how the run ended.
    if (event.type === 'run-ended') return;
    if (event.type === 'usage' && !event.inputTokens) return;
    const starting = event.type === 'validation-started';
    if (!(starting && this.isTerminal)) this.line(oneLine(event.message), colourOf(event));
    if (starting) this.tick(oneLine(event.message));
    else if (event.type === 'waiting') this.tick('Waiting for the host');
    else if (['attempt-opened', 'attempt-rejected', 'review-due'].includes(event.type))
      this.tick('The agent is at work');
  }

  result(value: object, lines: string[]): void {
    this.stopTicking();
    if (this.json) process.stdout.write(`${JSON.stringify({ notices: this.notices, ...value }, null, 2)}\n`);
    else for (const line of lines) this.line(line);
  }

  failure(error: unknown): void {
    this.stopTicking();
    const { code, message, next } = explain(error);
    process.stderr.write(`ratchet: ${message}\n${next}\n`);
    if (code === 'unexpected' && error instanceof Error && process.env.RATCHET_DEBUG)
      process.stderr.write(`${error.stack}\n`);
    this.result({ error: { code, message }, next }, []);
  }

  private tick(doing: string): void {
    if (!this.isTerminal) return;
    this.stopTicking();
    const startedAt = Date.now();
    const draw = (): void => {
      const text = `${Math.round((Date.now() - startedAt) / 1000)} s  ${doing}`;
      this.stream.write(CLEAR_LINE + text.slice(0, (this.stream.columns || 80) - 1));
    };
    draw();
    this.ticker = setInterval(draw, TICK_MS).unref();
  }

  private stopTicking(): void {
    if (!this.ticker) return;
    clearInterval(this.ticker);
    this.ticker = undefined;
    this.stream.write(CLEAR_LINE);
  }
}
