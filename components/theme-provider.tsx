import { type ReactElement, type ReactNode, useContext, useMemo } from 'react';
import { lookOf } from '../src/plumbing/look.ts';
import { frameLoopOf } from '../src/tracker/frame-loop.ts';
import { type Settings, SettingsContext } from './app/use-setup.ts';

export interface ThemeProviderProps extends Settings {
  children?: ReactNode;
}

/** Sets the look and the clock of the components inside it. They also work without one. */
export function ThemeProvider(props: ThemeProviderProps): ReactElement {
  const outer = useContext(SettingsContext);
  const { theme = outer.theme, colorLevel = outer.colorLevel, unicode = outer.unicode, clock = outer.clock } = props;
  const settings = useMemo(() => {
    // Tried here, so that a mistake throws where it was made.
    lookOf({ theme, colorLevel, unicode });
    frameLoopOf(clock);
    return { theme, colorLevel, unicode, clock };
  }, [theme, colorLevel, unicode, clock]);
  return <SettingsContext.Provider value={settings}>{props.children}</SettingsContext.Provider>;
}
