import type { Guard } from './guard.ts';
import { textFormat } from './text-format.ts';

export const CODE_GUARDS: Record<string, Guard> = { 'text-format': textFormat };
