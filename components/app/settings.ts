import { type Context, createContext } from 'react';
import type { ColorLevel } from '../../src/style/paint.ts';
import type { Clock } from '../../src/tracker/clock.ts';
import type { ThemeSpec } from '../../themes/index.ts';

/** What a `ThemeProvider` sets. What it leaves out comes from the provider above. */
export interface Settings {
  /** A theme or the name of one. `GAUGELINE_THEME` wins over it. */
  theme?: ThemeSpec;
  /** 0 to 3. Default: what Ink's stdout can do. */
  colorLevel?: ColorLevel;
  /** Default: what the terminal can do. */
  unicode?: boolean;
  /** Times the frames. Tests pass `createClock()`. */
  clock?: Clock;
}

export const SettingsContext: Context<Settings> = createContext<Settings>({});
