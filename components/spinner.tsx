import type { ReactElement } from 'react';
import { toText } from '../src/model/inputs.ts';
import { renderSpinner } from '../src/plumbing/render.ts';
import { resolveSpinner } from '../src/plumbing/spinner.ts';
import { describeTracker } from '../src/plumbing/words.ts';
import { truncate } from '../src/text/fit.ts';
import type { SpinnerSpec } from '../themes/theme.ts';
import { Rows } from './stage/rows.tsx';
import { useScene } from './stage/use-scene.ts';
import { useStandIn } from './stage/use-stand-in.ts';

export interface SpinnerProps {
  /** Follows the spinner, and is cut to fit one row. */
  label?: string;
  /** The name of one of cli-spinners, or frames of your own. Default: the theme's. */
  spinner?: SpinnerSpec;
}

/** Shows that something is under way. */
export function Spinner({ label, spinner }: SpinnerProps): ReactElement {
  const scene = useScene();
  const { look, outlet, frames } = scene;
  const isAnimated = (spinner === undefined ? look.spinner : resolveSpinner(spinner, false)).frames.length > 1;
  const name = toText(label);
  useStandIn(scene, name);

  const draw = (width: number): string[] => {
    if (outlet.isScreenReader) return [describeTracker({ name, state: 'running', value: 0, elapsedMs: 0 })];
    const glyph = renderSpinner(frames.elapsedMs, { ...look, spinner, width });
    return [name ? truncate(`${glyph} ${look.label(name)}`, width, look.glyphs.ellipsis) : glyph];
  };
  return <Rows scene={scene} draw={draw} width={name ? 'content' : 'rigid'} isAnimated={isAnimated} />;
}
