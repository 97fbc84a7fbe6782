import type { ReactElement, ReactNode } from 'react';
import { renderSpinner } from '../src/plumbing/render.ts';
import { resolveSpinner } from '../src/plumbing/spinner.ts';
import { describeTracker } from '../src/plumbing/words.ts';
import { stripEscapes } from '../src/text/escapes.ts';
import { truncate } from '../src/text/fit.ts';
import type { SpinnerSpec } from '../themes/theme.ts';
import { messageOf } from './stage/message.ts';
import { Rows } from './stage/rows.tsx';
import type { Surface } from './stage/surface.ts';
import { useScene } from './stage/use-scene.ts';
import { useStandIn } from './stage/use-stand-in.ts';

export interface SpinnerProps {
  /** Text, or what `<Text>` takes. It follows the spinner, and is cut to fit one row. */
  label?: ReactNode;
  /** The name of one of cli-spinners, or frames of your own. Default: the theme's. */
  spinner?: SpinnerSpec;
}

/** Shows that something is under way. Inside a `<Text>` it takes that text's colour, and wraps with it. */
export function Spinner({ label, spinner }: SpinnerProps): ReactElement {
  const scene = useScene();
  const { look, outlet, frames } = scene;
  const isAnimated = (spinner === undefined ? look.spinner : resolveSpinner(spinner, false)).frames.length > 1;
  const { elements, plain, read } = messageOf(label);
  useStandIn(scene, plain);

  const wordsFor = (name: string): string => describeTracker({ name, state: 'running', value: 0, elapsedMs: 0 });
  const draw = (width: number, _height: number, surface: Surface): string[] => {
    const glyph = renderSpinner(frames.elapsedMs, { ...look, spinner, width });
    const mark = surface.isInline ? stripEscapes(glyph) : glyph;
    // Ink draws the elements itself there.
    if (surface.isInline && elements) return [`${outlet.isScreenReader ? wordsFor('') : mark} `];
    const name = read(surface);
    if (outlet.isScreenReader) return [wordsFor(name)];
    return [name ? truncate(`${mark} ${look.label(name)}`, width, look.glyphs.ellipsis) : mark];
  };
  return (
    <Rows scene={scene} draw={draw} width={elements || plain ? 'content' : 'rigid'} isAnimated={isAnimated} fitsInText>
      {elements}
    </Rows>
  );
}
