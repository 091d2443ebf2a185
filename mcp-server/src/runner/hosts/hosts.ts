import { claude } from './claude.ts';
import { codex } from './codex.ts';
import type { Host, HostName } from './host.ts';

export const HOSTS: Record<HostName, Host> = { claude, codex };
