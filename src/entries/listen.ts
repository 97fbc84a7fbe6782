export { type ListenOptions, listen } from '../compat/listen/listen.ts';
export type { Question } from '../compat/listen/prompt.ts';
