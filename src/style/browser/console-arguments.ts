import { describeValue } from '../../text/errors.ts';
import { type ColorLevel, paintTraits } from '../paint.ts';
import { type HasTraits, TRAITS, type Trait } from '../traits.ts';
import { cssOf } from './css.ts';

const VALUES: unique symbol = Symbol.for('gaugeline.values');

/** A style with the values that it was called with. The style runs on after them. */
export interface Segment extends HasTraits {
  readonly [VALUES]: readonly unknown[];
}

/** Joins a style and values into one argument for a log call. */
export function segment(traits: readonly Trait[], values: readonly unknown[]): Segment {
  return { [TRAITS]: traits, [VALUES]: values };
}

/**
 * Turns styles and values into the arguments of a console method: `%c` and CSS for a browser, escape sequences for a
 * terminal's level. Values are never part of the format string, and objects stay objects.
 */
export function consoleArguments(items: readonly unknown[], target: 'css' | ColorLevel): unknown[] {
  const formats: string[] = [];
  const values: unknown[] = [];
  let traits: readonly Trait[] = [];
  let styled = false;
  const add = (item: unknown): void => {
    const isObject = typeof item === 'function' || (typeof item === 'object' && item !== null);
    if (isObject && TRAITS in item) {
      traits = (item as HasTraits)[TRAITS];
      if (VALUES in item) (item as Segment)[VALUES].forEach(add);
      return;
    }
    const css = target === 'css' && !isObject ? cssOf(traits) : '';
    // The space between two values belongs to neither, or it would widen a badge.
    if (formats.length > 0) formats.push(styled ? '%c ' : ' ');
    if (styled) values.push('');
    styled = css !== '';
    if (styled) values.push(css);
    formats.push(isObject ? (target === 'css' ? '%o' : '%O') : styled ? '%c%s' : '%s');
    if (isObject) values.push(item);
    else values.push(target === 'css' ? describeValue(item) : paintTraits(traits, target)(describeValue(item)));
  };
  items.forEach(add);
  return formats.length === 0 ? [] : [formats.join(''), ...values];
}
