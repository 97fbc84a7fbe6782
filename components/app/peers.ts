// The package accepts any Ink and React at install time, since most programs use neither.
import * as ink from 'ink';
import { version } from 'react';
import { codedError } from '../../src/text/errors.ts';

/** Ink 5 has no mode for screen readers, and bundlers complain of a missing export that they can see. */
export const useIsScreenReaderEnabled: () => boolean = Reflect.get(ink, 'useIsScreenReaderEnabled') ?? (() => false);

/**
 * Has React commit what hooks and `renderRow` have waiting. Ink has no `flushSync`, but a render to a string flushes
 * every app. Never call it from a render or an effect. Ink has the function from 6.8 on; Ink 5 never waits.
 */
export function commitNow(): void {
  Reflect.get(ink, 'renderToString')?.(null);
}

export function checkPeers(): void {
  // Ink 3 is CommonJS, and so has a default export. React's experimental builds are all 0.0.0.
  const found = 'default' in ink ? 'Ink 3 or older' : /^1[0-7]\./.test(version) ? `React ${version}` : undefined;
  if (!found) return;
  const needed = 'Ink 5 with React 18, or Ink 6, 7 or 8 with React 19';
  throw codedError('ERR_UNSUPPORTED_PEER', `gaugeline/ink needs ${needed}, but found ${found}.`);
}
