// npmlog's lines, byte for byte: in colour, every fragment ends in a reset.

import { boundedCache } from '../../text/bounded-cache.ts';
import { sanitizeLabel, sanitizeLines, sanitizeText } from '../../text/sanitize.ts';
import { toText } from '../../tracker/inputs.ts';
import { SGR_CODES } from '../console-control-strings/codes.ts';
import type { NpmLogger, NpmMessage, NpmStyle } from './types.ts';

export interface Colors {
  /** Whether to style the heading, level and prefix. */
  paints: boolean;
  /** Whether text keeps the colours that it brings along. */
  keeps: boolean;
}

const RESET = '\x1b[0m';

// A name that is no colour is passed over: the line matters more than its style.
const foreground = boundedCache(64, (name: string) => codeOf(name));
const background = boundedCache(64, (name: string) => codeOf(`bg${name.charAt(0).toUpperCase()}${name.slice(1)}`));

function codeOf(name: string): string {
  const code = SGR_CODES.get(name.replace(/ray$/, 'rey'));
  return code === undefined ? '' : `;${code}`;
}

export function styled(text: string, style: NpmStyle | undefined, paints: boolean): string {
  if (!paints) return text;
  if (!style) return text + RESET;
  let codes = style.fg ? foreground(toText(style.fg)) : '';
  if (style.bg) codes += background(toText(style.bg));
  if (style.bold) codes += ';1';
  if (style.underline) codes += ';4';
  if (style.inverse) codes += ';7';
  return (codes && opening(codes)) + (style.beep || style.bell ? '\x07' : '') + text + RESET;
}

const opening = boundedCache(64, (codes: string) => `\x1b[${codes.slice(1)}m`);

/** A record as whole lines, each with the heading, level and prefix. */
export function linesOf(log: NpmLogger, { level, prefix, message }: NpmMessage, colors: Colors): string {
  const lead = leadInOf(log, level, prefix, message === '', colors);
  const end = colors.paints ? `\n${RESET}` : '\n';
  let lines = '';
  for (const line of sanitizeLines(toText(message), colors.keeps)) lines += lead + line + end;
  return lines;
}

interface LeadIn {
  text: string;
  colors: Colors;
  heading: unknown;
  badge: unknown;
  prefix: string;
  isAlone: boolean;
  /** Copies, because programs change styles in place. */
  styles: [heading: NpmStyle, badge: NpmStyle, prefix: NpmStyle];
}

// The lines of one level mostly share their prefix.
const lastOfLevel = boundedCache(64, (_level: string): { lead?: LeadIn } => ({}));

function leadInOf(log: NpmLogger, level: string, prefix: string, isAlone: boolean, colors: Colors): string {
  const { heading, headingStyle, prefixStyle } = log;
  const badge = log.disp[level] ?? level;
  const style = log.style[level];
  const last = lastOfLevel(level);
  const { lead } = last;
  if (
    lead?.colors === colors &&
    lead.prefix === prefix &&
    lead.isAlone === isAlone &&
    lead.heading === heading &&
    lead.badge === badge &&
    isSame(lead.styles[0], headingStyle) &&
    isSame(lead.styles[1], style) &&
    isSame(lead.styles[2], prefixStyle)
  ) {
    return lead.text;
  }
  const { paints, keeps } = colors;
  const space = paints ? ` ${RESET}` : ' ';
  const start = (heading ? label(heading, headingStyle, colors) + space : '') + label(badge, style, colors);
  // `log.error(stack)` puts the whole message where the prefix goes.
  const shown = isAlone ? sanitizeText(toText(prefix), keeps) : sanitizeLabel(toText(prefix), keeps);
  const text = `${start}${prefix ? space : ''}${styled(shown, prefixStyle, paints)} `;
  last.lead = {
    text,
    colors,
    heading,
    badge,
    prefix,
    isAlone,
    styles: [copy(headingStyle), copy(style), copy(prefixStyle)],
  };
  return text;
}

function copy(style: NpmStyle | undefined): NpmStyle {
  const { fg, bg, bold, underline, inverse, beep, bell } = style ?? {};
  return { fg, bg, bold, underline, inverse, beep, bell };
}

function isSame(known: NpmStyle, style: NpmStyle | undefined): boolean {
  return (
    known.fg === style?.fg &&
    known.bg === style?.bg &&
    known.bold === style?.bold &&
    known.underline === style?.underline &&
    known.inverse === style?.inverse &&
    known.beep === style?.beep &&
    known.bell === style?.bell
  );
}

/** The start of a record, for the gauge. */
export function loglineOf(log: NpmLogger, { level, prefix, message }: NpmMessage, colors: Colors): string {
  const badge = label(log.disp[level] ?? level, log.style[level], colors);
  const end = message.search(/\r?\n/);
  return `${badge}${prefix && ` ${label(prefix, log.prefixStyle, colors)}`} ${end === -1 ? message : message.slice(0, end)}`;
}

function label(text: unknown, style: NpmStyle | undefined, { paints, keeps }: Colors): string {
  return styled(sanitizeLabel(toText(text), keeps), style, paints);
}
