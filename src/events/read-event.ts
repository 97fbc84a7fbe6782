// Checks a received message, which may be anything, and makes an event of it.

import type { LogRecord } from '../log/log-record.ts';
import { isRecord } from '../text/kinds.ts';
import { sanitizeLabel } from '../text/sanitize.ts';
import type { StateCounts } from '../tracker/branch.ts';
import { type FieldChanges, mergeFields } from '../tracker/fields.ts';
import { toFinite } from '../tracker/inputs.ts';
import { END_STATES, type Fields, type TrackerState } from '../tracker/snapshot.ts';
import type { ProgressEvent, RemoveEvent } from './events.ts';
import { cutFields, cutLabel, cutOutput, EVENTS_VERSION, MAX_EVENT_LENGTH, MAX_MESSAGE_LENGTH } from './events.ts';

export type WarningCode =
  | 'ERR_EVENT_INVALID'
  | 'ERR_EVENT_UNKNOWN'
  | 'ERR_EVENT_TOO_LARGE'
  | 'ERR_TREE_TOO_DEEP'
  | 'ERR_TOO_MANY_TRACKERS'
  | 'ERR_CHANNEL_FAILED';

export type Warn = (code: WarningCode, cause: string) => void;

/** What a sender says of a tracker. What is `undefined` stays as it is. */
export interface TrackerChange {
  type: 'tracker';
  id: string;
  parent?: string;
  replaces?: string;
  name?: string;
  state?: TrackerState;
  value?: number;
  hasOwnValue?: boolean;
  total?: number | null;
  unit?: string;
  weight?: number;
  detail?: string | null;
  fields?: Fields | null;
  counts?: Partial<StateCounts>;
  message?: string;
  output?: string[];
  elapsedMs?: number;
  time?: number;
}

export type ReceivedEvent =
  TrackerChange | Pick<RemoveEvent, 'type' | 'id' | 'countedAs'> | { type: 'log'; record: LogRecord };

const STATES: readonly unknown[] = ['pending', 'running', 'paused', ...END_STATES];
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
    const fields = new FieldReader(given);
    const event = type === 'log' ? readLog(fields) : readTracker(type, fields);
    if (fields.fault) warn('ERR_EVENT_INVALID', fields.fault);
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

function readLog(fields: FieldReader): ReceivedEvent | undefined {
  const message = fields.required('message', fields.text('message'));
  if (message === undefined) return undefined;
  const [level, prefix, label, heading] = ['level', 'prefix', 'label', 'heading'].map((key) => fields.label(key));
  return {
    type: 'log',
    record: { level: level || 'info', message, prefix, label, heading, time: fields.time() },
  };
}

function readTracker(type: 'tracker' | 'remove', fields: FieldReader): ReceivedEvent | undefined {
  const id = fields.required('id', fields.id('id'));
  if (id === undefined) return undefined;
  if (type === 'remove') {
    const countedAs = fields.read('countedAs', 'succeeded or skipped', (state) =>
      state === 'succeeded' || state === 'skipped' ? state : undefined,
    );
    return { type, id, countedAs };
  }
  return {
    type,
    id,
    parent: fields.id('parent'),
    replaces: fields.id('replaces'),
    name: fields.label('name'),
    state: fields.read('state', `one of ${STATES.join(', ')}`, (state) =>
      STATES.includes(state) ? (state as TrackerState) : undefined,
    ),
    value: fields.number('value'),
    hasOwnValue: fields.read('hasOwnValue', 'true or false', (flag) => (typeof flag === 'boolean' ? flag : undefined)),
    total: fields.isNull('total') ? null : fields.number('total'),
    unit: fields.label('unit'),
    weight: fields.number('weight'),
    detail: fields.isNull('detail') ? null : fields.label('detail'),
    fields: fields.isNull('fields')
      ? null
      : fields.read('fields', 'an object of strings, numbers and booleans', ownValues),
    counts: fields.read('counts', 'an object with a whole number for each state', stateCounts),
    message: fields.text('message')?.slice(0, MAX_MESSAGE_LENGTH),
    output: fields.read('output', 'a list of strings', (lines) =>
      Array.isArray(lines) && lines.every((line) => typeof line === 'string') ? cutOutput(lines) : undefined,
    ),
    elapsedMs: fields.number('elapsedMs'),
    time: fields.time(),
  };
}

function ownValues(given: unknown): Fields | undefined {
  if (!isRecord(given) || Object.values(given).some((value) => value !== null && typeof value === 'object'))
    return undefined;
  return cutFields(mergeFields(undefined, given as FieldChanges) ?? {});
}

function stateCounts(given: unknown): Partial<StateCounts> | undefined {
  if (!isRecord(given)) return undefined;
  const entries = Object.entries(given).filter(([state]) => STATES.includes(state));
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

/** Reads fields leniently, as a shell writes them, and remembers the first that is wrong. */
class FieldReader {
  fault: string | undefined;
  readonly #given: Record<string, unknown>;

  constructor(given: Record<string, unknown>) {
    this.#given = given;
  }

  read<Value>(key: string, expected: string, convert: (given: unknown) => Value | undefined): Value | undefined {
    const given = this.#given[key];
    if (given === undefined || given === null) return undefined;
    const value = convert(given);
    // An empty string is what a shell makes of an unset variable.
    if (value === undefined && given !== '') this.fault ??= `"${key}" must be ${expected}, but it is ${quote(given)}`;
    return value;
  }

  required<Value>(key: string, value: Value | undefined): Value | undefined {
    if (value === undefined) this.fault ??= `"${key}" is missing`;
    return value;
  }

  isNull(key: string): boolean {
    return this.#given[key] === null;
  }

  number(key: string): number | undefined {
    return this.read(key, 'a number', toFinite);
  }

  time(): number | undefined {
    return this.read('time', 'milliseconds since the Unix epoch', (given) => {
      const time = toFinite(given);
      return time !== undefined && Math.abs(time) <= LATEST_DATE_MS ? time : undefined;
    });
  }

  text(key: string): string | undefined {
    return this.read(key, 'a string', textOf);
  }

  label(key: string): string | undefined {
    const text = this.text(key);
    return text && cutLabel(text);
  }

  id(key: string): string | undefined {
    return this.read(key, `a number or a string of at most ${MAX_ID_LENGTH} characters`, (given) => {
      const id = textOf(given);
      return id && id.length <= MAX_ID_LENGTH ? id : undefined;
    });
  }
}

function textOf(given: unknown): string | undefined {
  return typeof given === 'string' || typeof given === 'number' ? String(given) : undefined;
}
