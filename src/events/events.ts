// The events of the `json` mode, which are also the relay's messages. docs/events.md is their contract.

import type { LogRecord } from '../log/log-record.ts';
import { printableJson } from '../text/json.ts';
import { MAX_LABEL_LENGTH } from '../text/sanitize.ts';
import type { StateCounts } from '../tracker/branch.ts';
import type { OutputTail } from '../tracker/output-tail.ts';
import type { Shown } from '../tracker/shown-figures.ts';
import { type Fields, isDone, type TrackerState, type TrackerView } from '../tracker/snapshot.ts';

export const EVENTS_VERSION = 1;

/** The most characters in one event. The limits below keep ours under it, even if every character needs an escape. */
export const MAX_EVENT_LENGTH = 1_048_576;
export const MAX_MESSAGE_LENGTH = 65_536;
const MAX_OUTPUT_LINES = 20;
const MAX_KEPT_LINES = 199;
const MAX_KEPT_LINE_LENGTH = 350;
const MAX_FIELDS = 32;
const MAX_FIELD_NAME_LENGTH = 64;
const MAX_FIELD_LENGTH = 256;
const MAX_LOG_LENGTH = 131_072;

interface Envelope {
  /** The version of the format. Its name tells an event from whatever else is on the channel. */
  gaugeline: typeof EVENTS_VERSION;
  /** Milliseconds since the Unix epoch. */
  time: number;
}

/** The whole state of one tracker. Its first event creates it. */
export interface TrackerEvent
  extends Envelope,
    Omit<TrackerView, 'segments' | keyof Shown | 'total' | 'detail' | 'fields'> {
  type: 'tracker';
  id: string;
  /** Absent on a root. */
  parent?: string;
  /** On the first event after a restart: the id that the tracker had before. */
  replaces?: string;
  /** `null` takes back what an earlier event said. */
  total?: number | null;
  detail?: string | null;
  fields?: Fields | null;
  /** Makes this event stand for children of `parent` that are only counted: so many in each state. */
  counts?: Partial<StateCounts>;
  /** With an ending, the output that is to be printed, where `output` does not hold it all or the work did not fail. */
  keptOutput?: string[];
}

export interface RemoveEvent extends Envelope {
  type: 'remove';
  id: string;
  /** The state that it ended in, if its parent goes on counting it. */
  countedAs?: 'succeeded' | 'skipped';
}

export interface LogEvent extends Envelope, Pick<LogRecord, 'level' | 'message' | 'prefix' | 'label' | 'heading'> {
  type: 'log';
}

/** One line of the `json` mode, or one message of the relay. */
export type ProgressEvent = TrackerEvent | RemoveEvent | LogEvent;

type Place = Pick<TrackerEvent, 'id' | 'parent' | 'time'>;

/** The whole state of a tracker, within the limits of an event. */
export function trackerEvent(view: TrackerView, { id, parent, time }: Place): TrackerEvent {
  const { segments, shownFraction, shownValue, childStates, failures, ownMessage, ...state } = view;
  const { unit, detail, fields, message, output } = view;
  const event: TrackerEvent = {
    gaugeline: EVENTS_VERSION,
    type: 'tracker',
    time,
    id,
    ...(parent && { parent }),
    ...state,
  };
  event.name = cutLabel(view.name);
  event.elapsedMs = Math.round(view.elapsedMs);
  if (unit) event.unit = cutLabel(unit);
  if (detail) event.detail = cutLabel(detail);
  if (fields) event.fields = cutFields(fields);
  if (message) event.message = message.slice(0, MAX_MESSAGE_LENGTH);
  if (output) event.output = cutOutput(output);
  return event;
}

export function addKeptOutput(event: TrackerEvent, tail: Readonly<OutputTail>): void {
  if (event.state === 'failed' && tail.length === event.output?.length) return;
  const cut = (line: string): string => line.slice(0, MAX_KEPT_LINE_LENGTH);
  event.keptOutput = tail.abridged(MAX_KEPT_LINES).map(cut);
  event.output &&= event.output.map(cut);
}

/** The children that are only counted. To a reader that does not know `counts`, it is one child that makes the sums right. */
export function countedEvent(counts: Partial<StateCounts>, place: Place): TrackerEvent {
  const entries = Object.entries(counts).filter(([, count]) => count > 0) as [TrackerState, number][];
  const total = entries.reduce((sum, [, count]) => sum + count, 0);
  const value = entries.reduce((sum, [state, count]) => sum + (isDone(state) ? count : 0), 0);
  const view: TrackerView = { name: 'others', state: 'running', value, total, weight: total, elapsedMs: 0 };
  return { ...trackerEvent(view, place), counts: Object.fromEntries(entries) };
}

export function logEvent({ level, prefix, label, heading, message }: LogRecord, time: number): LogEvent {
  const event: LogEvent = { gaugeline: EVENTS_VERSION, type: 'log', time: Math.round(time), level, message };
  if (prefix) event.prefix = cutLabel(prefix);
  if (label) event.label = cutLabel(label);
  if (heading) event.heading = cutLabel(heading);
  return event;
}

export function cutLabel(text: string): string {
  return text.slice(0, MAX_LABEL_LENGTH);
}

export function cutOutput(lines: readonly string[]): string[] {
  return lines.slice(-MAX_OUTPUT_LINES).map(cutLabel);
}

export function cutFields(fields: Fields): Fields {
  return Object.fromEntries(
    Object.entries(fields)
      .slice(0, MAX_FIELDS)
      .map(([name, value]) => [
        name.slice(0, MAX_FIELD_NAME_LENGTH),
        typeof value === 'string' ? value.slice(0, MAX_FIELD_LENGTH) : value,
      ]),
  );
}

/** A log message too long for one event becomes several, divided between lines where it has any. */
export function splitLog(event: LogEvent): LogEvent[] {
  const parts: LogEvent[] = [];
  let rest = event.message;
  while (rest.length > MAX_LOG_LENGTH) {
    const lineEnd = rest.lastIndexOf('\n', MAX_LOG_LENGTH);
    const splitsPair = (rest.codePointAt(MAX_LOG_LENGTH - 1) as number) > 0xffff;
    const end = lineEnd === -1 ? MAX_LOG_LENGTH - Number(splitsPair) : lineEnd;
    parts.push({ ...event, message: rest.slice(0, end) });
    rest = rest.slice(lineEnd === -1 ? end : end + 1);
  }
  return [...parts, { ...event, message: rest }];
}

/** An event as a line of JSON. */
export function eventLine(event: ProgressEvent): string {
  return (event.type === 'log' ? splitLog(event) : [event]).map((part) => printableJson(part)).join('');
}
