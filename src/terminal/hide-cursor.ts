import { cliCursor } from '../text/libraries/load.cjs';

/** The sequence with which cli-cursor hides the cursor. From now on it also shows the cursor when the process ends. */
export function hideCursorUntilExit(): string {
  let sequence = '';
  const write = (text: string): void => {
    sequence += text;
  };
  cliCursor().hide({ isTTY: true, write } as unknown as NodeJS.WriteStream);
  return sequence;
}
