import matter from 'gray-matter';
import refactorer from '../../../../agents/refactorer.md?raw';

const HEADING = '\n## Tests first\n';

const [cleanup = '', testsFirst = ''] = matter(refactorer).content.split(HEADING);

/** The refactorer's two jobs. A brief holds only the one that is due. */
export const PROMPTS: Record<'cleanup' | 'testsFirst', string> = {
  cleanup: cleanup.trim(),
  testsFirst: testsFirst.trim(),
};
