import type { Term } from './terms.ts';

export interface Scope {
  names: Map<string, Term>;
  parent?: Scope;
  /** Assignments stop here, so that one test does not change what the next sees. */
  sealed: boolean;
}

export function scopeIn(parent: Scope | undefined, sealed: boolean): Scope {
  return { names: new Map(), parent, sealed };
}

export function lookUp(scope: Scope | undefined, name: string): Term | undefined {
  return scope && (scope.names.get(name) ?? lookUp(scope.parent, name));
}

export function assign(scope: Scope, name: string, value: Term): void {
  if (scope.sealed || scope.names.has(name) || !scope.parent) scope.names.set(name, value);
  else assign(scope.parent, name, value);
}
