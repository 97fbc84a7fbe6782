import { Box, type DOMElement, measureElement, Text } from 'ink';
import { type ReactElement, type ReactNode, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { widthOf } from '../../src/plumbing/look.ts';
import { sizeOf } from '../../src/terminal/capabilities.ts';
import type { Output } from '../app/output.ts';
import { type Drawing, ownWidthOf } from './drawing.ts';

export interface StateRowsProps {
  output: Output;
  drawing: Drawing;
  isInline: boolean;
  role: 'progressbar' | undefined;
  redraw(): void;
  children: ReactNode;
}

/** Keeps it in sight in a box that is sized by its content. */
const LEAST_WIDTH = 10;

/** Shows a drawing with Ink's public interface alone. It learns its width a frame late, and not the app's height. */
export function StateRows({ output, drawing, isInline, role, redraw, children }: StateRowsProps): ReactElement {
  const { stdout, kind } = output;
  const { width } = drawing;
  const box = useRef<DOMElement>(null);
  const [measured, setMeasured] = useState<number>();
  const window = sizeOf(stdout);
  const place = {
    isInline,
    isInColoredText: false,
    isStatic: false,
    width: window.columns,
    height: kind === 'stream' ? Math.max(1, window.rows - 1) : Infinity,
    childrenText: undefined,
    markDirty: redraw,
  };
  const isText = isInline || width === 'content' || width === 'rigid';
  if (typeof width === 'number') place.width = Math.min(place.width, widthOf({ width }));
  else if (!isText) place.width = measured ?? Math.min(place.width, ownWidthOf(drawing, place));

  useLayoutEffect(() => {
    if (box.current) setMeasured(measureElement(box.current).width);
  });
  useEffect(() => {
    stdout.on('resize', redraw);
    return () => void stdout.off('resize', redraw);
  }, [stdout, redraw]);

  const rows = drawing.draw(place.width, place.height, place);
  const text = (
    <Text wrap="truncate">
      {rows.join('\n')}
      {isInline && children}
    </Text>
  );
  if (isText) return text;
  const size = width === 'fill' ? { flexGrow: 1, minWidth: LEAST_WIDTH } : { width, flexShrink: 0 };
  // The rows lie outside the flow, or they would hold the box at the width that it had.
  return (
    <Box ref={box} height={rows.length} aria-role={role} {...size}>
      <Box position="absolute" width={place.width}>
        {text}
      </Box>
    </Box>
  );
}
