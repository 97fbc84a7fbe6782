export type { ProgressEvent } from '../model/events.ts';
export type { Channel } from '../relay/channel.ts';
export { framing } from '../relay/framing/index.ts';
export { isRelayMessage } from '../relay/read-event.ts';
export { type ReceiveOptions, type Receiver, type RelayOutcome, type RelayWarning, receive } from '../relay/receive.ts';
export { type SendOptions, send } from '../relay/send.ts';
