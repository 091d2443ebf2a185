import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

/** A PATH of its own, so that no host of the machine's is found. */
export function withPrograms(project, scripts: Record<string, string> = {}) {
  const bin = join(project.outside, 'bin');
  mkdirSync(bin);
  for (const name of ['git', 'sh', 'grep'].filter((each) => !(each in scripts)))
    symlinkSync(
      execFileSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' }).trim(),
      join(bin, name),
    );
  for (const [name, script] of Object.entries(scripts))
    project.writeOutside(`bin/${name}`, `#!/bin/sh\n${script}\n`);
  project.env.PATH = bin;
  return project;
}
