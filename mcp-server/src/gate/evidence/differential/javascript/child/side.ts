import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';

/** A larger bundle is loaded afresh only now and then, since that costs more than a run. */
const SMALL_BUNDLE = 40_000;
const RUNS_ON_ONE_LOAD = 200;

type Loaders = Record<string, () => unknown>;

/** The old code or the new, with module state of its own. */
export class Side {
  private readonly evaluate: (module: object, exports: object, require: unknown) => void;
  private readonly require = createRequire(`${process.cwd()}/`);
  private readonly lifetime: number;
  private loaders: Loaders | undefined;
  private modules = new Map<string, unknown>();
  private runs = 0;

  constructor(source: string) {
    this.evaluate = compileFunction(source, ['module', 'exports', 'require']) as Side['evaluate'];
    this.lifetime = source.length < SMALL_BUNDLE ? 1 : RUNS_ON_ONE_LOAD;
  }

  begin(fresh: boolean): void {
    if (!fresh && ++this.runs < this.lifetime) return;
    this.runs = 0;
    this.loaders = undefined;
    this.modules = new Map();
  }

  load(name: string): unknown {
    if (this.modules.has(name)) return this.modules.get(name);
    if (!this.loaders) {
      const module = { exports: {} };
      this.evaluate(module, module.exports, this.require);
      this.loaders = module.exports;
    }
    const exported = (this.loaders[name] as () => unknown)();
    this.modules.set(name, exported);
    return exported;
  }
}
