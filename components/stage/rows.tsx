import { type ReactElement, type ReactNode, useInsertionEffect, useLayoutEffect, useRef } from 'react';
import { borrowRoot } from '../../src/display/display.ts';
import type { TrackerNode } from '../../src/tracker/node.ts';
import { isEnded } from '../../src/tracker/snapshot.ts';
import { Slot, type SlotElements } from './slot.tsx';
import { type Picture, Surface } from './surface.ts';
import type { Scene } from './use-scene.ts';

export interface RowsProps extends Picture {
  scene: Scene;
  /** The tracker that is drawn. */
  node?: TrackerNode | undefined;
  /** Whether it moves with time alone. */
  isAnimated?: boolean;
  /** Default `true`. Progress is hidden in the modes `off` and `json`. */
  isProgress?: boolean;
  role?: 'progressbar';
  /** Whether it may stand inside a `<Text>`: it is one row, whose width changes only with its props. */
  fitsInText?: boolean;
  /** Called when the tracker ends, once its last rows are laid out. */
  onEnd?(surface: Surface): void;
  children?: ReactNode;
}

/** Shows a picture in a box and keeps it up to date. Every component that draws is one of these. */
export function Rows(props: RowsProps): ReactElement {
  const { scene, node, isAnimated, isProgress = true, role, fitsInText, children } = props;
  const { stage, outlet, frames, reports } = scene;
  const isHidden = isProgress && (outlet.mode === 'off' || outlet.mode === 'json');
  const held = useRef<{ surface?: Surface; props: RowsProps }>({ props }).current;

  const picture: Picture = {
    width: props.width,
    isElastic: props.isElastic,
    hasWords: props.hasWords,
    draw(width, height, surface) {
      const isLeftToLines = outlet.echoesFrames && node && reports.tellsOf(node) && !surface.isStatic;
      return isHidden || isLeftToLines ? [] : props.draw(width, height, surface);
    },
  };
  const mount = (elements: SlotElements): (() => void) => {
    held.surface = new Surface(elements, picture, outlet.isScreenReader);
    stage.layout.adopt(elements.root);
    const leavers = [stage.layout.add(held.surface), stage.enter()];
    return () => {
      for (const leave of leavers) leave();
    };
  };

  // Insertion effects run before the layout that follows a commit.
  useInsertionEffect(() => {
    held.props = props;
    if (!held.surface) return;
    held.surface.picture = picture;
    held.surface.markDirty();
  });

  // And before every other effect, any of which may end the tracker and exit.
  useInsertionEffect(() => {
    if (isHidden || !(node || isAnimated)) return;
    return frames.watch({
      node,
      isAnimated,
      get surface() {
        return held.surface;
      },
    });
  }, [held, frames, node, isAnimated, isHidden]);

  // A display's rows must be gone before Ink paints, or each would erase the other's.
  useInsertionEffect(() => (node && outlet.kind === 'stream' ? borrowRoot(node) : undefined), [node, outlet]);

  useLayoutEffect(() => {
    const { surface } = held;
    if (!surface || !node || surface.isStatic) return;
    const stopReports = reports.follow(node);
    const stopObserving = node.observe((changed, change) => {
      if (changed === node && change === 'state' && isEnded(node.state)) held.props.onEnd?.(surface);
    });
    return () => {
      stopObserving();
      stopReports();
    };
  }, [held, reports, node]);

  return (
    <Slot onMount={mount} fitsInText={fitsInText} aria-role={role} display={isHidden ? 'none' : 'flex'}>
      {children}
    </Slot>
  );
}
