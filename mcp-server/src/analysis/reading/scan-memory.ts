import type { Entry } from './cache.ts';
import type { Linking } from './link.ts';
import type { Reading } from './read-file.ts';

/** What one scan leaves for the next in this process. Each file is still looked at on disk before it is believed. */
export interface ScanMemory {
  entries?: Map<string, Entry>;
  unpacked: WeakMap<Entry, Reading>;
  linked?: { files: Set<string>; readings: Map<string, Reading>; linking: Linking };
}

/** A server lives as long as its conversation, and a large project takes much memory. */
const KEPT_MS = 300_000;

let kept: { cacheFolder: string; memory: ScanMemory; timer: NodeJS.Timeout } | undefined;

function forget(): void {
  clearTimeout(kept?.timer);
  kept = undefined;
}

export function newScanMemory(): ScanMemory {
  return { unpacked: new WeakMap() };
}

/** Only that of the last checkout to be scanned is kept. */
export function scanMemoryOf(cacheFolder: string): ScanMemory {
  if (kept?.cacheFolder !== cacheFolder) {
    forget();
    kept = { cacheFolder, memory: newScanMemory(), timer: setTimeout(forget, KEPT_MS).unref() };
  }
  kept.timer.refresh();
  return kept.memory;
}
