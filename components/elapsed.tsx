import { type ReactElement, useState } from 'react';
import { elapsedText } from '../src/plumbing/figures.ts';
import { nodeOf, type TrackerSource } from '../src/tracker/tracker.ts';
import { useSetup } from './app/use-setup.ts';
import { Rows } from './rows/rows.tsx';

export interface ElapsedProps {
  /** Whose time to show. Default: the time since the component mounted. */
  tracker?: TrackerSource;
}

/** A time that ticks in whole seconds, such as `42s` or `3m 05s`. It may stand inside a `<Text>`. */
export function Elapsed({ tracker }: ElapsedProps): ReactElement {
  const setup = useSetup();
  const [mountedAt] = useState(() => setup.clock.now());
  const node = tracker ? nodeOf(tracker) : undefined;
  const draw = (): string[] => [elapsedText({ elapsedMs: node?.elapsedMs ?? setup.clock.now() - mountedAt })];
  return <Rows setup={setup} node={node} draw={draw} width="rigid" isAnimated={!node} isProgress={false} fitsInText />;
}
