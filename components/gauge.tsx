import type { ReactElement } from 'react';
import { drawGauge, type GaugeStatus, statusOf, type Template } from '../src/plumbing/gauge.ts';
import { describeTracker } from '../src/plumbing/words.ts';
import { refuseElement } from '../src/text/elements.ts';
import { nodeOf, type TrackerSource } from '../src/tracker/tracker.ts';
import { usePlainLines } from './app/use-plain-lines.ts';
import { useSetup } from './app/use-setup.ts';
import { toFraction, widthOrFill } from './props/shared-props.ts';
import type { Width } from './rows/drawing.ts';
import { Rows } from './rows/rows.tsx';
import { useSafeDraw } from './rows/use-safe-draw.ts';

export interface GaugeProps {
  /** 0 to 1. Without a value or a tracker the bar is indeterminate. */
  value?: number;
  section?: string;
  subsection?: string;
  /** Supplies whatever the other props leave out, without rendering again. */
  tracker?: TrackerSource;
  /** The items of the line. Default: the theme's. */
  template?: Template;
  /** Values for the template's own item types. */
  status?: GaugeStatus;
  /** In cells, or as a percentage of its parent. Default: the room that its parent has. */
  width?: Width;
}

/** One npm-style line: a spinner, a bar, and what is being done. */
export function Gauge({ value, section, subsection, tracker, template, status, width }: GaugeProps): ReactElement {
  const setup = useSetup();
  const { look, output, frames } = setup;
  const node = tracker && nodeOf(tracker);
  for (const text of [section, subsection]) refuseElement(text, 'section or subsection');
  const given = Object.entries({ section, subsection, completed: toFraction(value) });
  const own: GaugeStatus = { ...status, ...Object.fromEntries(given.filter(([, part]) => part !== undefined)) };
  const read = (): GaugeStatus => ({ ...(node ? statusOf(node) : { elapsedMs: frames.elapsedMs }), ...own });
  const drawSafely = useSafeDraw(setup);
  usePlainLines(setup, node ? undefined : [own.section, own.subsection].filter(Boolean).join(' > '), own.completed);
  // Throws for an unknown item here, where React can report it. With no width, no function of the template is called.
  if (template !== undefined) drawGauge(read(), template, 0, look);

  const draw = (cells: number): string[] => {
    const now = read();
    if (output.isScreenReader) return [wordsFor(now)];
    const line = (items?: Template): string[] => [drawGauge(now, items, cells, look)];
    return drawSafely(() => line(template), line);
  };
  return (
    <Rows
      setup={setup}
      node={node}
      draw={draw}
      width={widthOrFill(width)}
      hasWords
      isAnimated={!node}
      role="progressbar"
    />
  );
}

function wordsFor(status: GaugeStatus): string {
  const { section: name = '', subsection: detail, completed: fraction } = status;
  const { state = 'running', value = 0, elapsedMs = 0 } = status;
  return describeTracker({ ...status, name, detail, fraction, state, value, elapsedMs });
}
