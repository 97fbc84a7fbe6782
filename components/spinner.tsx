import type { ReactElement, ReactNode } from 'react';
import { renderSpinner } from '../src/plumbing/render.ts';
import { resolveSpinner } from '../src/plumbing/spinner.ts';
import { describeTracker } from '../src/plumbing/words.ts';
import { stripEscapes } from '../src/text/escapes.ts';
import { pad, truncate } from '../src/text/fit.ts';
import type { TrackerState } from '../src/tracker/snapshot.ts';
import type { SpinnerSpec } from '../themes/theme.ts';
import { usePlainLines } from './app/use-plain-lines.ts';
import { useSetup } from './app/use-setup.ts';
import { messageOf } from './props/message.ts';
import { checkState } from './props/shared-props.ts';
import type { Place } from './rows/drawing.ts';
import { Rows } from './rows/rows.tsx';

export interface SpinnerProps {
  /** Text, or what `<Text>` takes. It follows the spinner, and is cut to fit one row. */
  label?: ReactNode;
  /** The name of one of cli-spinners, or frames of your own. Default: the theme's. */
  spinner?: SpinnerSpec;
  /** Of the spinner, as `<Text>` takes it. Default: the theme's, or inside a `<Text>` that text's. */
  color?: string;
  /** Default `running`. Any other state shows its own glyph, in its own colour, in place of the spinner. */
  state?: TrackerState;
}

/** Shows that something is under way. Inside a `<Text>` it wraps with that text. */
export function Spinner({ label, spinner, color, state = 'running' }: SpinnerProps): ReactElement {
  const setup = useSetup();
  const { look, output, frames } = setup;
  const isRunning = checkState(state) === 'running';
  const { frames: glyphs, width: glyphWidth } = spinner === undefined ? look.spinner : resolveSpinner(spinner, false);
  const paint = color ? look.painterOf(color) : undefined;
  const { elements, plain, read } = messageOf(label);
  usePlainLines(setup, isRunning ? plain : undefined);

  const drawMark = (width: number, isInline: boolean): string => {
    if (state !== 'running') return look.paintState[state](truncate(pad(look.glyphs.states[state], glyphWidth), width));
    const mark = renderSpinner(frames.elapsedMs, { ...look, spinner, width });
    if (paint) return paint(stripEscapes(mark));
    return isInline ? stripEscapes(mark) : mark;
  };
  const wordsFor = (name: string): string => describeTracker({ name, state, value: 0, elapsedMs: 0 });
  const draw = (width: number, _height: number, place: Place): string[] => {
    const mark = drawMark(width, place.isInline);
    // Ink draws the elements itself there.
    if (place.isInline && elements) return [`${output.isScreenReader ? wordsFor('') : mark} `];
    const name = read(place);
    if (output.isScreenReader) return [wordsFor(name)];
    return [name ? truncate(`${mark} ${look.label(name)}`, width, look.glyphs.ellipsis) : mark];
  };
  const width = elements || plain ? 'content' : 'rigid';
  return (
    <Rows setup={setup} draw={draw} width={width} isAnimated={isRunning && glyphs.length > 1} fitsInText>
      {elements}
    </Rows>
  );
}
