import type { Guard } from '../guard.ts';

export const TEST_GUARDS: Record<string, Guard> = {};
