import { toText } from '../model/inputs.ts';
import type { LogRecord } from '../model/log-record.ts';
import type { StyleSpec } from '../style/paint.ts';
import { spaces } from '../text/fit.ts';
import { formatDuration } from '../text/format.ts';
import { sanitizeLines } from '../text/sanitize.ts';
import { textWidth } from '../text/width.ts';
import { wrap } from '../text/wrap.ts';
import type { Look } from './look.ts';

/** With less room than this beside the level and prefix, a hanging indent does more harm than good. */
const NARROWEST_MESSAGE = 16;
const DEEPEST_INDENT = 200;

/** What comes before the message. `gap` is the spaces between the two, and counts towards the width. */
interface LeadIn {
  text: string;
  gap: string;
  width: number;
}

/** A record as rows of at most `width` cells. With a width of `Infinity`, lines stay whole. */
export function drawLogLine(record: LogRecord, width: number, look: Look): string {
  const lead = leadInOf(record, look);
  const indent = indentOf(record, look);
  const room = width - lead.width - (indent ? textWidth(indent) : 0);
  const hanging = spaces(lead.width);
  const lines = linesOf(record, look);

  let drawn = '';
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as string;
    const isLed = index === 0 || look.theme.log.repeatLeadIn;
    const start = isLed ? lead.text + lead.gap : hanging;
    if (index > 0) drawn += '\n';
    if (line === '') drawn += isLed ? wrapFlush(lead.text, width) : '';
    else if (width === Infinity) drawn += start + indent + line;
    else if (room < NARROWEST_MESSAGE) drawn += wrapFlush((isLed ? start : '') + indent + line, width);
    else drawn += start + indent + wrap(line, room).join(`\n${hanging}${indent}`);
  }
  return drawn;
}

function wrapFlush(line: string, width: number): string {
  return width === Infinity ? line : wrap(line, Math.max(1, width)).join('\n');
}

function indentOf({ indent }: LogRecord, look: Look): string {
  if (!indent) return '';
  if (typeof indent === 'number') return spaces(Math.min(indent, DEEPEST_INDENT) | 0);
  return look.label(toText(indent).replaceAll('\t', spaces(4)));
}

function linesOf({ message, style, sinceMs, caller }: LogRecord, look: Look): string[] {
  let lines = sanitizeLines(toText(message), look.colorLevel > 0);
  if (style) lines = lines.map(look.painterOf(style));
  if (sinceMs !== undefined || caller) {
    const since = sinceMs === undefined ? '' : ` +${formatDuration(sinceMs)}`;
    lines[0] += look.painterOf(look.theme.log.aside)(since + (caller ? ` (${look.label(caller)})` : ''));
  }
  return lines;
}

// Lines in a row mostly share their level and prefix.
let last: { parts: Omit<LogRecord, 'message'>; look: Look; lead: LeadIn } | undefined;

function leadInOf(record: LogRecord, look: Look): LeadIn {
  const { level, prefix, heading, badge, badgeStyle, label, labelStyle, timestamp } = record;
  if (
    last?.look !== look ||
    last.parts.level !== level ||
    last.parts.prefix !== prefix ||
    last.parts.heading !== heading ||
    last.parts.badge !== badge ||
    last.parts.badgeStyle !== badgeStyle ||
    last.parts.label !== label ||
    last.parts.labelStyle !== labelStyle ||
    last.parts.timestamp !== timestamp
  ) {
    const parts = { level, prefix, heading, badge, badgeStyle, label, labelStyle, timestamp };
    last = { parts, look, lead: drawLeadIn(record, look) };
  }
  return last.lead;
}

function drawLeadIn(record: LogRecord, look: Look): LeadIn {
  const theme = look.theme.log;
  const badge = Object.hasOwn(theme.levels, record.level) ? theme.levels[record.level] : undefined;
  const lead = { text: '', gap: '', width: 0 };
  const add = (part: unknown, style: StyleSpec, minWidth = 0): void => {
    const text = look.label(toText(part));
    if (text === '') return;
    const own = textWidth(text);
    lead.text += lead.gap + look.painterOf(style)(text);
    lead.gap = spaces(1 + Math.max(0, minWidth - own));
    lead.width += own + lead.gap.length;
  };
  add(record.timestamp, theme.aside);
  add(record.heading, theme.heading);
  add(record.badge ?? badge?.text ?? record.level, record.badgeStyle ?? badge?.style ?? 'bold');
  add(record.prefix, theme.prefix, theme.prefixWidth);
  // Without colour a badge needs brackets to stand out.
  if (record.label)
    add(look.colorLevel > 0 ? ` ${record.label} ` : `[${record.label}]`, record.labelStyle ?? theme.label);
  return lead;
}
