// Checks a received message, which may be anything, and makes an event of it.

import type { LogRecord } from '../log/log-record.ts';
import { isRecord } from '../text/kinds.ts';
import { MAX_LABEL_LENGTH, sanitizeLabel } from '../text/sanitize.ts';
import type { StateCounts } from '../tracker/branch.ts';
import { type FieldChanges, mergeFields } from '../tracker/fields.ts';
import { toFinite } from '../tracker/inputs.ts';
import { END_STATES, type Fields, type TrackerState } from '../tracker/snapshot.ts';
import type { ProgressEvent, RemoveEvent, TrackerEvent } from './events.ts';
import { cutFields, cutOutput, EVENTS_VERSION, MAX_EVENT_LENGTH, MAX_MESSAGE_LENGTH } from './events.ts';

export type WarningCode =
  | 'ERR_EVENT_INVALID'
  | 'ERR_EVENT_UNKNOWN'
  | 'ERR_EVENT_TOO_LARGE'
  | 'ERR_TREE_TOO_DEEP'
  | 'ERR_TOO_MANY_TRACKERS'
  | 'ERR_CHANNEL_FAILED';

export type Warn = (code: WarningCode, cause: string) => void;

/** What a sender says of a tracker. What is `undefined` stays as it is. */
export interface TrackerChange extends Partial<Omit<TrackerEvent, 'hasOwnValue'>> {
  type: 'tracker';
  id: string;
  hasOwnValue?: boolean;
}

export type ReceivedEvent =
  TrackerChange | Pick<RemoveEvent, 'type' | 'id' | 'countedAs'> | { type: 'log'; record: LogRecord };

const STATES: readonly TrackerState[] = ['pending', 'running', 'paused', ...END_STATES];
const MAX_ID_LENGTH = 1024;
const LATEST_DATE_MS = 8.64e15;
const LONGEST_QUOTE = 60;

export const TOO_LARGE: string = `longer than ${MAX_EVENT_LENGTH} characters`;

/** Whether a message on a channel is the relay's. A `message` listener of your own hears those too. */
export function isRelayMessage(message: unknown): message is ProgressEvent {
  return typeof message === 'object' && message !== null && Object.hasOwn(message, 'gaugeline');
}

/** Warns at most once. An event with a wrong field is still used, without that field. */
export function readEvent(message: object, warn: Warn): ReceivedEvent | undefined {
  const given = message as Record<string, unknown>;
  const type = given.type ?? 'tracker';
  if (toFinite(given.gaugeline) !== EVENTS_VERSION) {
    warn('ERR_EVENT_UNKNOWN', `unknown format version ${quote(given.gaugeline)}; this reads version ${EVENTS_VERSION}`);
  } else if (type !== 'tracker' && type !== 'remove' && type !== 'log') {
    warn('ERR_EVENT_UNKNOWN', `unknown event type ${quote(type)}; the types are tracker, remove and log`);
  } else if (textLength(given) > MAX_EVENT_LENGTH) {
    warn('ERR_EVENT_TOO_LARGE', TOO_LARGE);
  } else {
    const faults: string[] = [];
    const event = readFields(type, given, faults);
    if (faults[0]) warn('ERR_EVENT_INVALID', faults[0]);
    return event;
  }
  return undefined;
}

/** A received value, short and harmless enough to be part of a warning. */
export function quote(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  if (typeof value !== 'string') return String(value).slice(0, LONGEST_QUOTE);
  return `"${sanitizeLabel(value.slice(0, LONGEST_QUOTE), false)}${value.length > LONGEST_QUOTE ? '...' : ''}"`;
}

/** What a field must be, and how it is read: leniently, as a shell writes it. */
type Kind<Value> = readonly [expected: string, convert: (given: unknown) => Value | undefined];

const NUMBER: Kind<number> = ['a number', toFinite];
const TIME: Kind<number> = ['milliseconds since the Unix epoch', timeOf];
const TEXT: Kind<string> = ['a string', textOf];
const LABEL: Kind<string> = ['a string', (given) => textOf(given)?.slice(0, MAX_LABEL_LENGTH)];
const ID: Kind<string> = [`a number or a string of at most ${MAX_ID_LENGTH} characters`, idOf];
const FLAG = oneOf([true, false], 'true or false');
const STATE = oneOf(STATES, `one of ${STATES.join(', ')}`);
const COUNTED_STATE = oneOf(['succeeded', 'skipped'] as const, 'succeeded or skipped');
const FIELDS: Kind<Fields> = ['an object of strings, numbers and booleans', ownValues];
const COUNTS: Kind<Partial<StateCounts>> = ['an object with a whole number for each state', stateCounts];
const LINES: Kind<string[]> = ['a list of strings', linesOf];

function readFields(
  type: ReceivedEvent['type'],
  given: Record<string, unknown>,
  faults: string[],
): ReceivedEvent | undefined {
  const read = <Value>(key: string, [expected, convert]: Kind<Value>): Value | undefined => {
    const field = given[key];
    if (field === undefined || field === null) return undefined;
    const value = convert(field);
    // An empty string is what a shell makes of an unset variable.
    if (value === undefined && field !== '') faults.push(`"${key}" must be ${expected}, but it is ${quote(field)}`);
    return value;
  };
  const missing = (key: string): undefined => void faults.push(`"${key}" is missing`);

  if (type === 'log') {
    const message = read('message', TEXT);
    if (message === undefined) return missing('message');
    const [level, prefix, label, heading] = ['level', 'prefix', 'label', 'heading'].map((key) => read(key, LABEL));
    return { type, record: { level: level || 'info', message, prefix, label, heading, time: read('time', TIME) } };
  }
  const id = read('id', ID);
  if (id === undefined) return missing('id');
  if (type === 'remove') return { type, id, countedAs: read('countedAs', COUNTED_STATE) };
  const output = read('output', LINES);
  return {
    type,
    id,
    parent: read('parent', ID),
    replaces: read('replaces', ID),
    name: read('name', LABEL),
    state: read('state', STATE),
    value: read('value', NUMBER),
    hasOwnValue: read('hasOwnValue', FLAG),
    total: given.total === null ? null : read('total', NUMBER),
    unit: read('unit', LABEL),
    weight: read('weight', NUMBER),
    detail: given.detail === null ? null : read('detail', LABEL),
    fields: given.fields === null ? null : read('fields', FIELDS),
    counts: read('counts', COUNTS),
    message: read('message', TEXT)?.slice(0, MAX_MESSAGE_LENGTH),
    output: output && cutOutput(output),
    keptOutput: read('keptOutput', LINES),
    elapsedMs: read('elapsedMs', NUMBER),
    time: read('time', TIME),
  };
}

function oneOf<Value>(values: readonly Value[], expected: string): Kind<Value> {
  return [expected, (given) => values.find((value) => value === given)];
}

function textOf(given: unknown): string | undefined {
  return typeof given === 'string' || typeof given === 'number' ? String(given) : undefined;
}

function idOf(given: unknown): string | undefined {
  const id = textOf(given);
  return id && id.length <= MAX_ID_LENGTH ? id : undefined;
}

function timeOf(given: unknown): number | undefined {
  const time = toFinite(given);
  return time !== undefined && Math.abs(time) <= LATEST_DATE_MS ? time : undefined;
}

function linesOf(given: unknown): string[] | undefined {
  return Array.isArray(given) && given.every((line) => typeof line === 'string') ? given : undefined;
}

function ownValues(given: unknown): Fields | undefined {
  if (!isRecord(given) || Object.values(given).some((value) => value !== null && typeof value === 'object'))
    return undefined;
  return cutFields(mergeFields(undefined, given as FieldChanges) ?? {});
}

function stateCounts(given: unknown): Partial<StateCounts> | undefined {
  if (!isRecord(given)) return undefined;
  const entries = Object.entries(given).filter(([state]) => STATES.includes(state as TrackerState));
  const isSound = entries.every(([, count]) => Number.isSafeInteger(count) && (count as number) >= 0);
  return isSound ? Object.fromEntries(entries) : undefined;
}

function textLength(given: Record<string, unknown>): number {
  let length = 0;
  for (const value of Object.values(given)) {
    for (const item of Array.isArray(value) ? value : [value]) {
      length += typeof item === 'string' ? item.length : 1;
      if (length > MAX_EVENT_LENGTH) return length;
    }
  }
  return length;
}
