import { useStderr, useStdout } from 'ink';
import { type Context, createContext, useContext, useMemo } from 'react';
import type { Look } from '../../src/plumbing/look.ts';
import { capabilitiesOf, type OutputWishes } from '../../src/terminal/capabilities.ts';
import type { Clock } from '../../src/tracker/clock.ts';
import { type App, appOf, type Timed } from './app.ts';
import type { Output } from './output.ts';
import { useIsScreenReaderEnabled } from './peers.ts';

/** What a `ThemeProvider` sets. What it leaves out comes from the provider above. */
export interface Settings extends Omit<OutputWishes, 'mode'> {
  /** Times the frames. Tests pass `createClock()`. */
  clock?: Clock;
}

export const SettingsContext: Context<Settings> = createContext<Settings>({});

/** All that a component needs to know of its app and its providers. */
export interface Setup extends Timed {
  app: App;
  output: Output;
  look: Look;
}

export function useSetup(): Setup {
  const { stdout, write } = useStdout();
  const { stderr } = useStderr();
  const isScreenReader = useIsScreenReaderEnabled();
  const settings = useContext(SettingsContext);
  const app = appOf({ stdout, stderr, write, isScreenReader });

  return useMemo(() => {
    const { output } = app;
    const { look } = capabilitiesOf(output.judged, output.isScreenReader ? { ...settings, colorLevel: 0 } : settings);
    return { ...app.timedBy(settings.clock), app, output, look };
  }, [app, settings]);
}
