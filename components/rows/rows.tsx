import { Box, Text } from 'ink';
import { type ReactElement, type ReactNode, useInsertionEffect, useLayoutEffect, useReducer, useRef } from 'react';
import { guardRows } from '../../src/display/ci-guard.ts';
import { show } from '../../src/display/root-owner.ts';
import type { ReadonlyNode } from '../../src/tracker/readonly-node.ts';
import { WATCHED } from '../app/frames.ts';
import type { Setup } from '../app/use-setup.ts';
import { Locate, type Location } from '../ink-internals/locate.tsx';
import { RowsNode } from '../ink-internals/rows-node.ts';
import type { Drawing } from './drawing.ts';
import { StateRows } from './state-rows.tsx';

export interface RowsProps extends Drawing {
  setup: Setup;
  /** The tracker that is drawn. */
  node?: ReadonlyNode | undefined;
  /** Whether it moves with time alone. */
  isAnimated?: boolean;
  /** Default `true`. Progress is hidden in the modes `off` and `json`, and its tracker is told in plain lines. */
  isProgress?: boolean;
  role?: 'progressbar';
  /** Whether it may stand inside a `<Text>`: it is one row. */
  fitsInText?: boolean;
  /** Called when the tracker ends, once its last rows are laid out. */
  onEnd?(): void;
  /** Inside a `<Text>` they follow the drawing. Elsewhere they are hidden, for the drawing to read. */
  children?: ReactNode;
}

/** Shows a drawing and keeps it up to date. Every component that draws is one of these. */
export function Rows(props: RowsProps): ReactElement {
  return <Locate>{(location) => <LocatedRows {...props} location={location} />}</Locate>;
}

function LocatedRows(props: RowsProps & { location: Location }): ReactElement | null {
  const { setup, location, node, isAnimated, isProgress = true, role, children } = props;
  const { app, output, frames, roots } = setup;
  const isHidden = isProgress && (output.mode === 'off' || output.mode === 'json');
  const isInline = props.fitsInText === true && location.isInText !== false;
  const held = useRef<{ props: RowsProps; rows?: RowsNode }>({ props }).current;
  const [, redraw] = useReducer((count: number) => count + 1, 0);

  const drawing: Drawing = {
    ...props,
    draw(cells, height, place) {
      const isLeftToLines = isProgress && output.echoesFrames && node && roots.tellsOf(node) && !place.isStatic;
      if (isHidden || isLeftToLines) return [];
      return guardRows(props.draw(cells, height, place), cells, output.guard);
    },
  };

  // Insertion effects run before the layout that follows a commit, and so before the first paint.
  useInsertionEffect(() => app.enter(), [app]);
  useInsertionEffect(() => {
    const elements = location.elements();
    if (!elements) return;
    held.rows = new RowsNode(elements, drawing, output.isScreenReader);
    return app.tree.join(elements.root, held.rows);
  }, []);
  useInsertionEffect(() => {
    held.props = props;
    if (!held.rows) return;
    held.rows.drawing = drawing;
    held.rows.markDirty();
  });

  // A display's rows must be gone before Ink paints, or each would erase the other's.
  const owner = isProgress ? roots : WATCHED;
  useInsertionEffect(() => (node && !held.rows?.isStatic ? show(node, owner, {}, held) : undefined), [owner, node]);

  // They also run before every other effect, any of which may end the tracker and exit.
  useInsertionEffect(() => {
    if (isHidden || !(node || isAnimated)) return;
    return frames.watch(held.rows ? { node, isAnimated, rows: held.rows } : { node, isAnimated, update: redraw });
  }, [held, frames, node, isAnimated, isHidden]);

  useLayoutEffect(() => {
    if (held.rows?.isStatic) return;
    return node?.observe((changed, change) => {
      if (changed === node && change === 'end') held.props.onEnd?.();
    });
  }, [held, node]);

  if (!location.root) return isHidden ? null : <StateRows {...{ output, drawing, isInline, role, redraw, children }} />;
  if (isInline) {
    return (
      <Text>
        <Text> </Text>
        {!isHidden && children}
      </Text>
    );
  }
  return (
    <Box flexDirection="column" display={isHidden ? 'none' : 'flex'} aria-role={role}>
      <Text> </Text>
      {children && (
        <Box display="none">
          <Text>{children}</Text>
        </Box>
      )}
    </Box>
  );
}
