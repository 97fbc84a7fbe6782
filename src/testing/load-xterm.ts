// The package accepts any emulator at install time, since most programs never use this kit.
import { createRequire } from 'node:module';
import { codedError } from '../text/errors.ts';

const NEEDED = 'gaugeline/testing needs @xterm/headless 5.5 or 6';
const FIX = 'npm install --save-dev @xterm/headless@6';

export function loadXterm(): typeof import('@xterm/headless') {
  // A CommonJS bundle has no URL.
  const load = createRequire(import.meta.url ?? __filename);
  let version: string;
  try {
    ({ version } = load('@xterm/headless/package.json'));
  } catch (cause) {
    throw codedError('ERR_XTERM_MISSING', `${NEEDED}: ${FIX}`, { cause });
  }
  if (/^([0-4]|5\.[0-4])\./.test(version))
    throw codedError('ERR_UNSUPPORTED_PEER', `${NEEDED}, but found ${version}: ${FIX}`);
  return load('@xterm/headless');
}
