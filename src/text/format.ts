import { singularOf } from './singular.ts';

/** `bytes` counts in kB and MB, `bytes-iec` in KiB and MiB. Any other word is shown after the count. */
export type Unit = 'bytes' | 'bytes-iec' | (string & {});

interface Scale {
  step: number;
  /** The amount from which the second symbol is used. */
  threshold: number;
  symbols: readonly string[];
}

const SI: Scale = { step: 1000, threshold: 1000, symbols: [' B', ' kB', ' MB', ' GB', ' TB', ' PB', ' EB'] };
const IEC: Scale = { step: 1024, threshold: 1024, symbols: [' B', ' KiB', ' MiB', ' GiB', ' TiB', ' PiB', ' EiB'] };
const COUNT: Scale = { step: 1000, threshold: 100_000, symbols: ['', 'k', 'M', 'G', 'T', 'P', 'E'] };
const COUNT_PER_SECOND: Scale = { ...COUNT, threshold: 1000 };

/** `1.5 MB`, or `1.4 MiB` with `iec`. */
export function formatBytes(bytes: number, options: { iec?: boolean } = {}): string {
  return scaled(bytes, options.iec ? IEC : SI);
}

/** `412`, `12,345`, `1.2M`; with a unit, `412 files`, `1 file` or `1.5 MB`. */
export function formatCount(count: number, unit?: Unit): string {
  const amount = scaled(count, scaleOf(unit));
  return amount + (amount === '1' ? singularOf(nounOf(unit)) : nounOf(unit));
}

/** `1,234,567.8`. By hand: the first toLocaleString() costs about 15 ms, and its result depends on the machine. */
export function withCommas(number: number | string): string {
  return String(number).replace(/\B(?=(\d{3})+(?!\d))/g, ',');
}

/** `41.2/60.3 MB` or `7/412 files`. Only done work shows equal numbers. Without a total, the value alone. */
export function formatProgress(value: number, total: number | undefined, unit?: Unit): string {
  if (total === undefined) return formatCount(value, unit);
  const scale = scaleOf(unit);
  const power = powerOf(scale === COUNT ? total : Math.max(value, total), scale);
  const whole = sideOfProgress(total, scale, power);
  let done = sideOfProgress(value, scale, power);
  if (value < total && done === whole) done = sideOfProgress(justBelow(total, scale, power), scale, power);
  return `${done}/${whole}${scale === COUNT ? nounOf(unit) : scale.symbols[power]}`;
}

/** `9.8 MB/s`, `120/s`, `0.5/s`; and `3/min` or `2/h` for slow counts. */
export function formatRate(perSecond: number, unit?: Unit): string {
  const scale = scaleOf(unit);
  if (scale !== COUNT) return `${scaled(Math.round(perSecond), scale)}/s`;
  const per = (amount: number, period: string): string =>
    `${scaled(amount >= 10 ? Math.round(amount) : amount, COUNT_PER_SECOND)}/${period}`;
  if (!(perSecond > 0 && perSecond < 0.1)) return per(perSecond, 's');
  return perSecond * 60 >= 1 ? per(perSecond * 60, 'min') : per(perSecond * 3600, 'h');
}

/** `340ms`, `1.2s`, `42s`, `3m 05s`, `2h 10m`, `3d 04h`. With `whole`, nothing finer than a second. */
export function formatDuration(milliseconds: number, options: { whole?: boolean } = {}): string {
  if (!Number.isFinite(milliseconds)) return '?';
  const ms = Math.max(0, Math.round(milliseconds));
  if (!options.whole && ms < 1000) return `${ms}ms`;
  if (!options.whole && ms < 9950) return `${(ms / 1000).toFixed(1)}s`;
  const seconds = Math.round(ms / 1000);
  if (seconds < 60) return `${seconds}s`;
  if (seconds < 3600) return twoUnits(seconds, 60, 'm', 's');
  if (seconds < 86_400) return twoUnits(Math.floor(seconds / 60), 60, 'h', 'm');
  return twoUnits(Math.floor(seconds / 3600), 24, 'd', 'h');
}

/** `52%`, rounded down: only done work shows 100%. */
export function formatPercent(fraction: number): string {
  return `${stepsDone(fraction, 100)}%`;
}

/** How many of `steps` equal steps are complete. The last one is complete only at 1. */
export function stepsDone(fraction: number, steps: number): number {
  if (!(fraction > 0)) return 0;
  // The nudge keeps 0.29 * 100, which is 28.999…, at 29.
  return fraction >= 1 ? steps : Math.max(0, Math.min(steps - 1, Math.floor(fraction * steps + 1e-9)));
}

/** Bytes share one symbol after the total. Counts each have their own. */
function sideOfProgress(amount: number, scale: Scale, power: number): string {
  return scale === COUNT ? scaled(amount, scale) : digits(amount, scale, power);
}

/** The amount whose last digit is one less than that of `total`, as it is written. */
function justBelow(total: number, scale: Scale, power: number): number {
  if (power === 0 && scale !== COUNT) return Math.max(0, Math.trunc(total) - 1);
  const size = scale.step ** power;
  const written = Number(digits(total, scale, power).replace(',', ''));
  // Below 1.0M comes 999.9k.
  return Math.max(0, written - (scale === COUNT && power > 0 && written === 1 ? 0.0001 : 0.1)) * size;
}

function twoUnits(amount: number, perLarge: number, large: string, small: string): string {
  return `${Math.floor(amount / perLarge)}${large} ${String(amount % perLarge).padStart(2, '0')}${small}`;
}

function scaleOf(unit: Unit | undefined): Scale {
  if (unit === 'bytes') return SI;
  return unit === 'bytes-iec' ? IEC : COUNT;
}

function nounOf(unit: Unit | undefined): string {
  return unit && scaleOf(unit) === COUNT ? ` ${unit}` : '';
}

function scaled(amount: number, scale: Scale): string {
  const power = powerOf(amount, scale);
  return digits(amount, scale, power) + scale.symbols[power];
}

function powerOf(amount: number, scale: Scale): number {
  const size = Math.abs(amount);
  if (!(size >= scale.threshold) || size === Infinity) return 0;
  let power = 1;
  // 999,960 bytes would round to "1000.0 kB".
  while (power < scale.symbols.length - 1 && size / scale.step ** power >= scale.step - 0.05) power++;
  return power;
}

function digits(amount: number, scale: Scale, power: number): string {
  if (!Number.isFinite(amount)) return '?';
  if (power > 0) return (amount / scale.step ** power).toFixed(1);
  if (scale.symbols !== COUNT.symbols) return String(Math.trunc(amount));
  const plain = String(Math.round(amount * 10) / 10);
  return Math.abs(amount) < 1000 ? plain : withCommas(plain);
}
