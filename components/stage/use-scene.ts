import { useIsScreenReaderEnabled, useStderr, useStdout } from 'ink';
import { useContext, useMemo } from 'react';
import type { Look } from '../../src/plumbing/look.ts';
import { capabilitiesOf } from '../../src/terminal/capabilities.ts';
import type { Outlet } from './outlet.ts';
import { SettingsContext } from './settings.ts';
import { type Stage, stageOf, type Timed } from './stage.ts';

/** All that a component needs to know of its app and its providers. */
export interface Scene extends Timed {
  stage: Stage;
  outlet: Outlet;
  look: Look;
}

export function useScene(): Scene {
  const { stdout, write } = useStdout();
  const { stderr } = useStderr();
  const isScreenReader = useIsScreenReaderEnabled();
  const settings = useContext(SettingsContext);
  const stage = stageOf({ stdout, stderr, write, isScreenReader });

  return useMemo(() => {
    const { outlet } = stage;
    const { look } = capabilitiesOf(outlet.judged, outlet.isScreenReader ? { ...settings, colorLevel: 0 } : settings);
    return { ...stage.timedBy(settings.clock), stage, outlet, look };
  }, [stage, settings]);
}
