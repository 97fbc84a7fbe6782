// A namespace, so that `framing.In` and `framing.Out` name types as well as classes.
export * as framing from './streams.ts';
