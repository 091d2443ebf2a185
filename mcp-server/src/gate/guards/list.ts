import { conflictMarkers } from './conflict-markers.ts';
import { debugLeftovers } from './debug-leftovers.ts';
import type { Guard } from './guard.ts';
import { health } from './health.ts';
import { protectedFiles } from './protected.ts';
import { secrets } from './secrets.ts';
import { size } from './size.ts';
import { textFormat } from './text-format.ts';

export const CODE_GUARDS: Record<string, Guard> = {
  'text-format': textFormat,
  protected: protectedFiles,
  size,
  conflicts: conflictMarkers,
  secrets,
  debug: debugLeftovers,
  health,
};
