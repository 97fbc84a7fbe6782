import { useStdin } from 'ink';
import { useEffect } from 'react';
import { exitsOnCtrlC } from '../ink-internals/elements.ts';

/** Under `useInput`, Ink paints its last frame for Ctrl+C before it tells any component. This hears the key first. */
export function useCtrlC(onExit: () => void): void {
  const context = useStdin();
  useEffect(() => {
    const { stdin } = context;
    if (!exitsOnCtrlC(context)) return;
    const onKeys = (keys: unknown): unknown => keys === '\x03' && onExit();
    // Only while Ink reads: on its own, a `data` listener would take the input of whoever comes next.
    const stop = (event: string): unknown => event === 'readable' && stdin.off('data', onKeys);
    const start = (event: string): unknown => stop(event) && stdin.prependListener('data', onKeys);
    stdin.setMaxListeners(stdin.getMaxListeners() && stdin.getMaxListeners() + 1);
    stdin.on('newListener', start).on('removeListener', stop);
    if (stdin.listenerCount('readable') > 0) start('readable');
    return () => {
      stdin.off('newListener', start).off('removeListener', stop).off('data', onKeys);
      stdin.setMaxListeners(stdin.getMaxListeners() && stdin.getMaxListeners() - 1);
    };
  });
}
