import { type HighlightProfile, readProfile } from '../style/highlight-profile.ts';
import { painter } from '../style/paint.ts';
import { invalidOption } from '../text/errors.ts';
import { isRecord } from '../text/kinds.ts';
import { checkOptionNames } from '../text/option-names.ts';
import { LEVEL_RANKS, type LineLook } from './log-record.ts';

/** How lines look and when they come. Each can be set for a logger, for a level, or for one message. */
export interface LineOptions extends LineLook {
  /** Prints the line this many milliseconds later, or when the process ends. */
  delay?: number;
  /** Shows the local time of day; or the date and time in UTC with `'iso'`; or whatever a function makes of it. */
  timestamp?: boolean | 'iso' | ((time: Date) => string);
  /** Shows the time since the last line. */
  since?: boolean;
  /** Shows the file, line and column that logged. */
  caller?: boolean;
  /** Records and announces the line without printing it. */
  hidden?: boolean;
  /** Styles values by their type, with the default profile or one of your own. */
  highlight?: boolean | HighlightProfile;
}

export interface LevelOptions extends LineOptions {
  /** Its place among the levels: `info` is 2000, `warn` 4000, `error` 5000. A new level has `info`'s by default. */
  rank?: number;
}

const LINE_OPTIONS: Record<keyof LineOptions, string> = {
  heading: 'string',
  badge: 'string',
  badgeStyle: 'style',
  label: 'string',
  labelStyle: 'style',
  style: 'style',
  indent: 'number or string',
  delay: 'number',
  timestamp: 'boolean or "iso" or function',
  since: 'boolean',
  caller: 'boolean',
  hidden: 'boolean',
  highlight: 'boolean or object',
};

const LINE_KEYS = Object.keys(LINE_OPTIONS);
const LONGEST_DELAY_MS = 2 ** 31 - 1;

/** Returns the line options among `options`. Throws for a wrong value, and for a key that is not in `otherKeys` either. */
export function checkLineOptions(options: LineOptions, otherKeys: readonly string[] = []): LineOptions {
  checkOptionNames('logger', options, otherKeys.length > 0 ? [...LINE_KEYS, ...otherKeys] : LINE_KEYS);
  const checked: Record<string, unknown> = {};
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || otherKeys.includes(key)) continue;
    const kinds = LINE_OPTIONS[key as keyof LineOptions].split(' or ');
    if (kinds[0] === 'style') painter(value, 0);
    else if (!kinds.includes(typeof value) && !(value === 'iso' && kinds.includes('"iso"'))) {
      throw invalidOption(key, value, `a ${kinds.join(' or ')}`);
    }
    checked[key] = value;
  }
  const { delay = 0, highlight } = options;
  if (!(delay <= LONGEST_DELAY_MS)) throw invalidOption('delay', delay, 'a number of milliseconds, at most 24 days');
  if (typeof highlight === 'object') readProfile(highlight, 0);
  return checked;
}

/** Each level's rank and options, npm's levels first. */
export function levelsOf(own: Record<string, LevelOptions | undefined>): Map<string, LevelOptions & { rank: number }> {
  if (!isRecord(own)) {
    throw invalidOption('levels', own, 'an object with options for each level');
  }
  const levels = new Map<string, { rank: number }>(Object.entries(LEVEL_RANKS).map(([name, rank]) => [name, { rank }]));
  for (const [name, options = {}] of Object.entries(own)) {
    const lineOptions = checkLineOptions(options, ['rank', 'stream']);
    const { rank = levels.get(name)?.rank ?? LEVEL_RANKS.info } = options;
    if (!Number.isFinite(rank)) throw invalidOption('rank', rank, 'a finite number');
    levels.set(name, { ...lineOptions, rank });
  }
  return levels;
}

export function timestampOf(time: number, form: NonNullable<LineOptions['timestamp']>): string {
  const date = new Date(time);
  if (Number.isNaN(date.getTime())) return '?';
  if (typeof form === 'function') return form(date);
  return form === 'iso' ? date.toISOString() : date.toTimeString().slice(0, 8);
}
