import { isSample } from '../../analysis/modules/shared/folders.ts';
import type { Guard } from './guard.ts';
import { sortLines } from './line-changes.ts';

/** A row of equals signs alone also underlines a heading. */
const MARKER: RegExp = /^(<{7}|>{7}|\|{7})( |$)/;

export const conflictMarkers: Guard = ({ files }) => {
  const markers = sortLines(files).written.filter(({ file, text }) => MARKER.test(text) && !isSample(file));
  return markers
    .filter(({ file }, at) => file !== markers[at - 1]?.file)
    .map(({ file, line }) => ({
      code: 'conflict-marker',
      file,
      line,
      message: `${file}:${line} has a marker of an unresolved merge conflict.`,
      mend: 'Keep the right side of each conflict in that file, and remove the markers.',
    }));
};
