import { toFinite } from '../../src/tracker/inputs.ts';

/** A `value` prop as 0 to 1. What is no number is unknown. */
export function toFraction(value: unknown): number | undefined {
  const number = typeof value === 'number' ? value : toFinite(value);
  return number === undefined || Number.isNaN(number) ? undefined : Math.min(1, Math.max(0, number));
}
