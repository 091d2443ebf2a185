import { posix } from 'node:path';
import * as z from 'zod';
import { shortHash } from '../system/folders.ts';
import type { Target } from './target.ts';

export const shardSchema = z.object({ index: z.number(), count: z.number() });
/** `index` counts from 1. */
export type Shard = z.infer<typeof shardSchema>;

/** By a hash, so that every machine agrees on every night, whatever its queue holds. */
function owns({ index, count }: Shard, area: string): boolean {
  return (Number.parseInt(shortHash(area).slice(0, 8), 16) % count) + 1 === index;
}

/** A file's area is its folder. */
export function ownsFile(shard: Shard, path: string): boolean {
  return owns(shard, posix.dirname(path));
}

export function ownsTarget(shard: Shard, { files, description = '' }: Target): boolean {
  const [first] = files.toSorted();
  return first === undefined ? owns(shard, description) : ownsFile(shard, first);
}
