import type { Dependency } from '../module-system.ts';
import type { Span } from '../shared/removals.ts';
import type { Suspect } from '../shared/suspects.ts';

/** One item of an import statement. */
export interface Imported extends Span {
  /** As written: `a.b` in `import a.b`, `c` in `from a import c`. */
  name: string;
  alias?: string;
  /** What follows the binding and a dot, anywhere in the file. */
  attributes: string[];
  /** The binding is also used whole, so any of its attributes may be. */
  whole: boolean;
  unused?: Suspect;
}

/** The name that an item binds: `a` for `import a.b`. */
export function bindingOf({ name, alias }: Imported): string {
  return alias ?? name.split('.')[0] ?? '';
}

export interface ImportStatement extends Span {
  /** The module of `from … import`, with its leading dots. */
  from?: string;
  /** Empty for `import *`. */
  items: Imported[];
  line: number;
  kind: Dependency['kind'];
  /** It runs whenever the module is loaded. */
  topLevel: boolean;
  /** Why its items can go only while another stays. */
  mustStay?: string;
}

export interface PythonFacts {
  imports: ImportStatement[];
  /** It looks up its own names while it runs. */
  reflective: boolean;
  /** Loading it only defines names, if the same holds for what it imports. */
  inert: boolean;
  /** It has a shebang or a `__main__` guard. */
  script: boolean;
  /** It defines no function or class, or speaks of compatibility: its imports may be its interface. */
  shim: boolean;
  suspects: Suspect[];
}
