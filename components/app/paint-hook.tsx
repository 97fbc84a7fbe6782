import { Box, Text, Transform } from 'ink';
import { type ReactElement, useInsertionEffect } from 'react';
import { supplyText } from '../ink-internals/elements.ts';
import { Locate, type Location } from '../ink-internals/locate.tsx';
import type { App } from './app.ts';

export interface PaintHookProps {
  app: App;
  /** Called, once or more, before Ink writes each frame. */
  onPaint(): void;
}

/** Takes no room and shows nothing, but counts as a component of the app. The props of its first render count. */
export function PaintHook(props: PaintHookProps): ReactElement {
  return <Locate>{(location) => <EmptyText {...props} location={location} />}</Locate>;
}

function EmptyText({ app, onPaint, location }: PaintHookProps & { location: Location }): ReactElement {
  const read = (): string => {
    onPaint();
    return '';
  };
  useInsertionEffect(() => app.enter(), [app]);
  useInsertionEffect(() => {
    const elements = location.elements();
    if (!elements) return;
    supplyText(elements.text, read);
    return app.tree.join(elements.root);
  }, []);
  // The transform does the same with public means, but Ink 8 would skip it for a screen reader and show its text.
  return (
    <Box position="absolute">
      <Text> </Text>
      <Text aria-hidden>
        <Transform transform={read}> </Transform>
      </Text>
    </Box>
  );
}
