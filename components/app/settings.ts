import { type Context, createContext } from 'react';
import type { OutputWishes } from '../../src/terminal/capabilities.ts';
import type { Clock } from '../../src/tracker/clock.ts';

/** What a `ThemeProvider` sets. What it leaves out comes from the provider above. */
export interface Settings extends Omit<OutputWishes, 'mode'> {
  /** Times the frames. Tests pass `createClock()`. */
  clock?: Clock;
}

export const SettingsContext: Context<Settings> = createContext<Settings>({});
