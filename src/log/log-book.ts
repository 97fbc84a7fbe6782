export type { SharedLog as LogBook } from './shared-log.ts';
