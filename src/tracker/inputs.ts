import { refuseElement } from '../text/elements.ts';
import { describeValue, invalidOption } from '../text/errors.ts';
import type { Unit } from '../text/format.ts';

/** What a tracker takes for a number. A `Content-Length` header or a bigint file size can be passed as it is. */
export type Amount = number | bigint | string | null | undefined;

/** The finite number that `amount` stands for, if any. */
export function toFinite(amount: unknown): number | undefined {
  const readable =
    typeof amount === 'number' || typeof amount === 'bigint' || (typeof amount === 'string' && amount.trim() !== '');
  const number = readable ? Number(amount) : Number.NaN;
  // Adding 0 turns -0 into 0.
  return Number.isFinite(number) ? number + 0 : undefined;
}

/** As `toFinite`, for totals and weights, which cannot be negative. */
export function toSize(amount: unknown): number | undefined {
  const number = toFinite(amount);
  return number !== undefined && number >= 0 ? number : undefined;
}

/** A sum that misses its total by rounding error alone is that total. One byte in a terabyte is no such error. */
export function roundedTo(total: number | undefined, sum: number): number {
  return total !== undefined && Math.abs(total - sum) < Math.min(total * 1e-8, 0.01) ? total : sum;
}

export function toText(value: unknown): string {
  return typeof value === 'string' ? value : describeValue(value ?? '');
}

export function toUnit(unit: unknown): Unit {
  if (typeof unit !== 'string') throw invalidOption('unit', unit, '"bytes", "bytes-iec" or a word');
  return unit;
}

/** Reads `name, work, options`, where the name may be left out. */
export function withOptionalName<Work, Options>(given: unknown[]): [string | undefined, Work, Options] {
  const isNamed = typeof given[0] !== 'function';
  const [work, options] = given.slice(Number(isNamed));
  return [isNamed ? toText(refuseElement(given[0], 'name')) : undefined, work as Work, (options ?? {}) as Options];
}
