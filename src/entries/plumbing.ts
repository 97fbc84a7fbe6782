export type { LogRecord } from '../log/log-record.ts';
export type { Column } from '../plumbing/columns.ts';
export type { GaugeStatus, Template, TemplateItem } from '../plumbing/gauge.ts';
export type { RenderOptions } from '../plumbing/look.ts';
export { renderBar, renderGauge, renderLogLine, renderSpinner, renderTrackers } from '../plumbing/render.ts';
export { formatBytes, formatCount, formatDuration, formatRate } from '../text/format.ts';
