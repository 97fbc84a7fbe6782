import type { ReactElement } from 'react';
import { drawBar } from '../src/plumbing/bar.ts';
import { percentText } from '../src/plumbing/figures.ts';
import type { Look } from '../src/plumbing/look.ts';
import { describeTracker } from '../src/plumbing/words.ts';
import { pad } from '../src/text/fit.ts';
import { toText } from '../src/tracker/inputs.ts';
import { nodeOf, type TrackerSource } from '../src/tracker/tracker.ts';
import { usePlainLines } from './app/use-plain-lines.ts';
import { useSetup } from './app/use-setup.ts';
import { barLookOf } from './props/bar-look.ts';
import { toFraction, widthOrFill } from './props/shared-props.ts';
import type { Place, Width } from './rows/drawing.ts';
import { Rows } from './rows/rows.tsx';

export interface ProgressBarProps {
  /** From 0 to `max`. Without a value or a tracker the bar is indeterminate. */
  value?: number;
  /** The value of a full bar. Default 1. */
  max?: number;
  /** Followed in place of `value`, without rendering again. */
  tracker?: TrackerSource;
  /** In cells, or as a percentage of its parent. Default: the room that its parent has, or inside a `<Text>` the theme's width. */
  width?: Width;
  /** Of the filled part, as `<Text>` takes it. Default: that of a `<Text>` around it, or else the theme's. */
  color?: string;
  /** Of the empty part. */
  trackColor?: string;
  /** Draws the filled part. It is one cell wide. */
  character?: string;
  /** Shows the percentage after the bar, within its width. */
  showPercent?: boolean;
  /** Names the work for screen readers and in plain lines. It is not drawn. */
  label?: string;
}

const PERCENT_WIDTH = ' 100%'.length;

/** A bar on one row. */
export function ProgressBar(props: ProgressBarProps): ReactElement {
  const { value, max, tracker, width, color, trackColor, character, showPercent = false, label } = props;
  const setup = useSetup();
  const { look, output, frames } = setup;
  const node = tracker && nodeOf(tracker);
  const fraction = toFraction(value, max);
  usePlainLines(setup, node ? undefined : toText(label), fraction);
  const own = barLookOf(look, { color: color || undefined, trackColor: trackColor || undefined, character });
  // Unstyled cells take the colour of the text around them, so the track needs one of its own.
  const lookAt = (place: Place): Look =>
    !color && place.isInColoredText ? barLookOf(look, { color: '', trackColor: trackColor || 'gray', character }) : own;

  const ownWidth = look.theme.bar.width + (showPercent ? PERCENT_WIDTH : 0);
  const draw = (room: number, _height: number, place: Place): string[] => {
    const view = node?.view() ?? { name: '', state: 'running', value: 0, fraction, elapsedMs: frames.elapsedMs };
    if (output.isScreenReader) return [describeTracker(view, label)];
    const cells = place.isInline && width === undefined ? ownWidth : room;
    const percent = showPercent && cells > PERCENT_WIDTH ? pad(percentText(view), PERCENT_WIDTH, 'right') : '';
    return [drawBar(view, cells - percent.length, lookAt(place), node) + look.paint.percent(percent)];
  };
  return (
    <Rows
      setup={setup}
      node={node}
      draw={draw}
      width={widthOrFill(width)}
      ownWidth={() => ownWidth}
      isAnimated={!node && fraction === undefined}
      role="progressbar"
      fitsInText
    />
  );
}
