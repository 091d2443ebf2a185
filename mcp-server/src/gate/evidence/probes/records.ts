import { targetOf } from './constructs.ts';
import { field, partsOf, quoted, type Syntax, within } from './syntax.ts';

const RECORD: RegExp = /^(composite_literal|struct_expression|object|dictionary)$/;
const COLLECTION: RegExp = /^(slice|(implicit_length_)?array|map)_type$/;

/** A spread, or a field that is given by its place, names none. */
function keyOf(entry: Syntax): string | undefined {
  if (entry.type.startsWith('shorthand_')) return entry.text;
  const parts = partsOf(entry);
  return parts.length > 1 ? parts[0]?.text : '_';
}

/** A record that is written out, by its type and the fields that it names. */
function recordOf(node: Syntax): string | undefined {
  const type = field(node, 'type', 'name');
  if (!node.isNamed || !RECORD.test(node.type) || COLLECTION.test(type?.type ?? '')) return undefined;
  const entries = partsOf(field(node, 'body') ?? node);
  const keys = entries.map(keyOf);
  return keys.length > 0 ? `${type?.text} ${keys.sort()}` : undefined;
}

/** An assignment to all that a pointer leads to. */
function overwriteOf(node: Syntax): string | undefined {
  return /^\*\w+$/.test(targetOf(node)?.text ?? '') ? 'overwrite' : undefined;
}

/**
 * A value that only the new version builds or replaces whole. What it leaves out stands nowhere in the code,
 * so no probe can show that the tests would miss it.
 */
export function rebuiltIn(before: Syntax[], after: Syntax[]): string | undefined {
  const markOf = (node: Syntax): string | undefined => recordOf(node) ?? overwriteOf(node);
  const old = new Set(before.flatMap((piece) => within(piece)).map(markOf));
  const fresh = after
    .flatMap((piece) => within(piece))
    .find((node) => markOf(node) && !old.has(markOf(node)));
  return fresh && `line ${fresh.line} makes a whole value anew with ${quoted(fresh.text)}`;
}
