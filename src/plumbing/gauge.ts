import type { Theme } from '../../themes/theme.ts';
import { refuseElement } from '../text/elements.ts';
import { invalidOption, unknownName } from '../text/errors.ts';
import { inEitherWidth } from '../text/fit.ts';
import { type Branch, currentChild } from '../tracker/branch.ts';
import { toFinite, toText } from '../tracker/inputs.ts';
import { fractionToShow } from '../tracker/shown-figures.ts';
import type { TrackerView } from '../tracker/snapshot.ts';
import { drawBar } from './bar.ts';
import { COLUMN_NAMES, TEXT_COLUMNS } from './columns.ts';
import { applyItem, type Item, type ItemFunction, relatedKeys } from './item.ts';
import { layoutRow, type RowPart, surround } from './layout.ts';
import { type Look, stateGlyph } from './look.ts';

/** What a gauge shows. The fields of a tracker's snapshot feed the built-in columns. */
export interface GaugeStatus extends Partial<TrackerView> {
  section?: string;
  subsection?: string;
  /** 0 to 1. Without it the bar is indeterminate. */
  completed?: number;
  /** How many steps the spinner has turned. */
  spun?: number;
  [key: string]: unknown;
}

/** A string is shown as it is. */
export type TemplateItem = string | ItemFunction<GaugeStatus> | Item<GaugeStatus>;
export type Template = readonly TemplateItem[];

const BUILT_IN_TYPES = new Set<string>(['progressbar', 'activityIndicator', 'section', 'subsection', ...COLUMN_NAMES]);

/** A template may name any field of a tracker, also one that it does not have yet. */
const FIELDS = ['state', 'value', 'total', 'fraction', 'unit', 'weight', 'message', 'elapsedMs', 'etaMs'];
export const NO_FIELDS: GaugeStatus = Object.fromEntries(FIELDS.map((key) => [key, undefined]));

/** The status of a tracker. Its subsection is its detail, or else the innermost work that is running. */
export function statusOf(branch: Branch, view: TrackerView = branch.view()): GaugeStatus {
  let inner: Branch | undefined;
  for (let next = currentChild(branch); next; next = currentChild(next)) inner = next;
  const subsection = view.message ?? view.detail ?? inner?.view().name;
  return { ...NO_FIELDS, ...view, section: view.name, subsection, completed: fractionToShow(view) };
}

export function drawGauge(status: GaugeStatus, template: Template | undefined, width: number, look: Look): string {
  if (template !== undefined && !Array.isArray(template)) throw invalidOption('template', template, 'a list of items');
  return inEitherWidth(width, (room) => [drawItems(status, template, room, look)])[0] as string;
}

function drawItems(status: GaugeStatus, template: Template | undefined, width: number, look: Look): string {
  const parts: RowPart[] = [];
  for (const entry of template ?? defaultTemplate(look.theme, width)) {
    refuseElement(entry, 'template item');
    const item: Item<GaugeStatus> = typeof entry === 'object' && entry !== null ? entry : { value: entry };
    const part = partOf(item, status, look);
    if (!part) continue;
    if (item.type === 'subsection' || item.type === 'detail') part.pathEllipsis = look.glyphs.ellipsis;
    const keys = item.type === undefined ? undefined : relatedKeys(item.type);
    const pre = item.pre ?? (keys && lookUp(keys.pre, status, look));
    const post = item.post ?? (keys && lookUp(keys.post, status, look));
    const separator = item.type === 'subsection' ? `${look.paint.detail(look.glyphs.separator)} ` : '';
    const before = pre === undefined ? separator : look.label(toText(pre));
    parts.push(surround(applyItem(part, item, width), before, post === undefined ? '' : look.label(toText(post))));
  }
  return layoutRow(parts, width);
}

function defaultTemplate({ gauge, bar }: Theme, width: number): Template {
  const spinner = { type: 'activityIndicator', kerning: 1 };
  const section = { type: 'section', kerning: 1 };
  const words = [section, { type: 'fields', kerning: 1 }, { type: 'subsection', kerning: 1 }];
  if (gauge.order === 'bar-first') return [{ type: 'progressbar', length: bar.width }, spinner, ...words];
  // The bar leaves half of a narrow line to the words.
  const length = Math.min(bar.width, Math.floor(width / 2) - 7);
  const percent = { type: 'percent', kerning: 1, length: 4 };
  if (length < 4) return [spinner, percent, ...words];
  return [spinner, { type: 'progressbar', length }, percent, ...words];
}

/** What every object inherits, such as `constructor`, is no value. */
function lookUp(key: string, status: GaugeStatus, { theme }: Look): unknown {
  const own = status[key];
  const value = own === undefined ? theme.gauge.values[key] : own;
  return typeof value === 'function' && key in Object.prototype ? undefined : value;
}

function partOf(item: Item<GaugeStatus>, status: GaugeStatus, look: Look): RowPart | undefined {
  const { type } = item;
  if (item.value != null || type === undefined) return valuePart(item.value ?? item.default, status, look.theme, look);

  const isBuiltIn = BUILT_IN_TYPES.has(type);
  const isField = !isBuiltIn && status[type] === undefined && Object.hasOwn(status.fields ?? {}, type);
  const own = isField ? status.fields?.[type] : lookUp(type, status, look);
  // A status can replace a built-in item; but a tracker's own figures are data, still to be put into words.
  const isData =
    (type === 'rate' && typeof own === 'number') || (type === 'fields' && typeof own === 'object') || type === 'detail';
  const builtIn = isBuiltIn && (own == null || isData) ? builtInPart(type, status, look) : undefined;
  if (builtIn) return builtIn;
  if (!isBuiltIn && own === undefined && item.default === undefined && !Object.hasOwn(status, type)) {
    throw unknownName('ERR_UNKNOWN_ITEM', 'template item', type, [...BUILT_IN_TYPES, ...Object.keys(status)]);
  }
  const value = (isData ? undefined : own) ?? item.default;
  const theme = typeof value === 'function' ? lookUp(relatedKeys(type).theme, status, look) : undefined;
  const part = valuePart(value, status, (theme ?? look.theme) as Theme, look);
  if (part && type === 'subsection') part.paint = look.paint.detail;
  if (part && (type === 'section' || type === 'name')) part.paint = look.paint.title;
  return part;
}

function valuePart(value: unknown, status: GaugeStatus, theme: Theme, look: Look): RowPart | undefined {
  if (typeof value === 'function')
    return { content: (width) => look.label(toText(refuseElement(value(status, theme, width), 'template item'))) };
  const content = look.label(toText(refuseElement(value, 'template item')));
  return content === '' ? undefined : { content };
}

function builtInPart(type: string, status: GaugeStatus, look: Look): RowPart | undefined {
  const { state = 'running', segments } = status;
  const elapsedMs = status.spun === undefined ? (status.elapsedMs ?? 0) : Number(status.spun) * look.spinner.interval;
  const given = status.completed ?? fractionToShow(status);
  const fraction = typeof given === 'number' ? given : toFinite(given);

  if (type === 'progressbar' || type === 'bar') {
    return { content: (width) => drawBar({ fraction, segments, elapsedMs, state }, width, look), isExact: true };
  }
  if (type === 'activityIndicator')
    return { content: stateGlyph(state, look, elapsedMs), paint: look.paintState[state] };
  if (!Object.hasOwn(TEXT_COLUMNS, type)) return undefined;
  const column = TEXT_COLUMNS[type as keyof typeof TEXT_COLUMNS];
  const content = look.label(toText(column.text(type === 'percent' ? { fraction } : status)));
  return content === '' ? undefined : { content, align: column.align, paint: look.paint[column.style] };
}
