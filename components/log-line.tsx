import { Box, type DOMElement, Text } from 'ink';
import { Children, isValidElement, type ReactElement, type ReactNode } from 'react';
import { toText } from '../src/model/inputs.ts';
import type { LogRecord } from '../src/model/log-record.ts';
import { drawLogLine } from '../src/plumbing/log-line.ts';
import { textInside } from './stage/ink-tree.ts';
import { Rows } from './stage/rows.tsx';
import type { Surface } from './stage/surface.ts';
import { useScene } from './stage/use-scene.ts';

/** The fields of a log record, so `<LogLine {...record} />` shows one as its logger would. */
export interface LogLineProps extends Partial<LogRecord> {
  /** The message: text, or what `<Text>` takes. */
  children?: ReactNode;
}

/** One log line that is part of the frame, wrapped under a hanging indent. Its level is `info` unless given. */
export function LogLine({ children, level = 'info', ...record }: LogLineProps): ReactElement | null {
  const scene = useScene();
  const { look, outlet } = scene;
  const parts = Children.toArray(children);
  const hasElements = parts.some(isValidElement);
  const message = parts.length > 0 ? parts.map(toText).join('') : toText(record.message);
  if (record.hidden) return null;
  // Throws for an unknown style here, where React can report it.
  drawLogLine({ ...record, level, message: '' }, Infinity, look);

  const draw = (width: number, _height: number, { box }: Surface): string[] => {
    const text = hasElements ? textInside(box.childNodes[1] as DOMElement) : message;
    return drawLogLine({ ...record, level, message: text }, outlet.isScreenReader ? Infinity : width, look).split('\n');
  };
  return (
    <Rows scene={scene} draw={draw} width="fill" isProgress={false}>
      {hasElements && (
        <Box display="none">
          <Text>{children}</Text>
        </Box>
      )}
    </Rows>
  );
}
