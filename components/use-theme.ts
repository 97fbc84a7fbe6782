import type { Theme } from '../themes/theme.ts';
import { useSetup } from './app/use-setup.ts';

/** The theme that the components at this place draw with. */
export function useTheme(): Theme {
  return useSetup().look.theme;
}
