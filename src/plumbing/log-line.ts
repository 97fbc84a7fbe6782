import type { LogRecord } from '../log/log-record.ts';
import type { StyleSpec } from '../style/paint.ts';
import { spaces } from '../text/fit.ts';
import { formatDuration } from '../text/format.ts';
import { sanitizeLines } from '../text/sanitize.ts';
import { isNarrow, textWidth } from '../text/width.ts';
import { wrap } from '../text/wrap.ts';
import { toText } from '../tracker/inputs.ts';
import type { Look } from './look.ts';

/** With less room than this beside the level and prefix, a hanging indent does more harm than good. */
const NARROWEST_MESSAGE = 16;
const DEEPEST_INDENT = 200;
const RECENT_LEAD_INS = 16;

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
    else if (width === Infinity || surelyFits(line, room)) drawn += start + indent + line;
    else if (room < NARROWEST_MESSAGE)
      drawn += wrapFlush((isLed ? lead.text + lead.gap.charAt(0) : '') + indent + line, width);
    else drawn += start + indent + wrap(line, room).join(`\n${hanging}${indent}`);
  }
  return drawn;
}

/** Spares most styled lines from being measured: this counts their escape sequences as text, and they fit even so. */
function surelyFits(line: string, room: number): boolean {
  return line.length <= room && (isNarrow(line) || isNarrow(line.replaceAll('\x1b', '')));
}

function wrapFlush(line: string, width: number): string {
  return width === Infinity ? line : wrap(line, Math.max(1, width)).join('\n');
}

function indentOf({ indent }: LogRecord, look: Look): string {
  if (!indent) return '';
  if (typeof indent === 'number') return spaces(Math.min(indent, DEEPEST_INDENT) | 0);
  return look.label(toText(indent).replaceAll('\t', spaces(4)));
}

function linesOf({ message, highlighted, style, sinceMs, caller }: LogRecord, look: Look): string[] {
  let lines = sanitizeLines(toText(highlighted ?? message), look.colorLevel > 0);
  if (look.colorLevel < 3) lines = lines.map((line) => (line.includes('8;') ? withNearestColors(line, look) : line));
  if (style) lines = lines.map(look.painterOf(style));
  if (sinceMs !== undefined || caller) {
    const asides = [
      sinceMs !== undefined && `+${formatDuration(sinceMs)}`,
      caller && `(${look.label(toText(caller))})`,
    ];
    lines[0] += (lines[0] && ' ') + look.painterOf(look.theme.log.aside)(asides.filter(Boolean).join(' '));
  }
  return lines;
}

/** A message is made before it is known where it will be drawn, so its colours may be more than the terminal has. */
function withNearestColors(line: string, look: Look): string {
  return line.replace(/\x1b\[([34])8;(?:5;(\d+)|2;(\d+;\d+;\d+))m/g, (_sequence, layer, index, rgb) => {
    const color = index ? `ansi256(${index})` : `rgb(${rgb.replaceAll(';', ',')})`;
    return look.painterOf(layer === '4' ? `bg-${color}` : color).open;
  });
}

// Lines near one another mostly share a few levels and prefixes.
const recent: { parts: Omit<LogRecord, 'message'>; look: Look; lead: LeadIn }[] = [];

function leadInOf(record: LogRecord, look: Look): LeadIn {
  const { level, prefix, heading, badge, badgeStyle, label, labelStyle, timestamp } = record;
  for (const known of recent) {
    const { parts } = known;
    if (
      parts.level === level &&
      parts.prefix === prefix &&
      parts.timestamp === timestamp &&
      parts.label === label &&
      parts.labelStyle === labelStyle &&
      parts.badge === badge &&
      parts.badgeStyle === badgeStyle &&
      parts.heading === heading &&
      known.look === look
    ) {
      return known.lead;
    }
  }
  const lead = drawLeadIn(record, look);
  recent.push({ parts: { level, prefix, heading, badge, badgeStyle, label, labelStyle, timestamp }, look, lead });
  if (recent.length > RECENT_LEAD_INS) recent.shift();
  return lead;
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
  const label = look.label(toText(record.label));
  if (label) add(look.colorLevel > 0 ? ` ${label} ` : `[${label}]`, record.labelStyle ?? theme.label);
  return lead;
}
