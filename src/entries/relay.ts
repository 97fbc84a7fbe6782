export type { ProgressEvent } from '../events/events.ts';
export { isRelayMessage } from '../events/read-event.ts';
export type { Channel } from '../relay/channel.ts';
export { framing } from '../relay/framing/index.ts';
export { type ReceiveOptions, type Receiver, type RelayOutcome, type RelayWarning, receive } from '../relay/receive.ts';
export { type SendOptions, send } from '../relay/send.ts';
