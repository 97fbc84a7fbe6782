import type { TransformOptions } from 'node:stream';
import { checkOptionNames } from '../../text/option-names.ts';

const STREAM_OPTIONS = [
  'highWaterMark',
  'readableHighWaterMark',
  'writableHighWaterMark',
  'encoding',
  'defaultEncoding',
  'signal',
  'allowHalfOpen',
  'autoDestroy',
  'emitClose',
] as const;

/** The options of a Node stream that suit a stream of bytes. */
export type StreamOptions = Pick<TransformOptions, (typeof STREAM_OPTIONS)[number]>;

/** Gives the options back for Node's constructor, once each is known to be Node's or one of `own`. */
export function streamOptionsOf(owner: string, options: StreamOptions, own: readonly string[]): StreamOptions {
  checkOptionNames(owner, options, [...own, ...STREAM_OPTIONS]);
  return options;
}
