import type { Theme } from '../themes/theme.ts';
import { useScene } from './stage/use-scene.ts';

/** The theme that the components at this place draw with. */
export function useTheme(): Theme {
  return useScene().look.theme;
}
