import { Children, isValidElement, type ReactNode } from 'react';
import { toText } from '../../src/tracker/inputs.ts';
import type { Place } from '../rows/drawing.ts';

/** A message or a label that is given as text, or as what `<Text>` takes. */
export interface Message {
  /** The children for `<Rows>`. There are none for mere text, which so stays out of Ink's caches. */
  elements: ReactNode;
  /** Its text as far as it is known without rendering. */
  plain: string;
  /** Its text and styles as they are rendered now. */
  read(place: Place): string;
}

export function messageOf(content: ReactNode): Message {
  const plain = plainTextOf(content);
  if (!Children.toArray(content).some(isValidElement)) return { elements: undefined, plain, read: () => plain };
  return { elements: content, plain, read: (place) => place.childrenText ?? plain };
}

function plainTextOf(content: ReactNode): string {
  return Children.toArray(content)
    .map((part) => (isValidElement<{ children?: ReactNode }>(part) ? plainTextOf(part.props.children) : toText(part)))
    .join('');
}
