// proc-log ships no types. `proc-log.ts` gives it some.
declare module 'proc-log';
