export { type ListenOptions, listen } from '../compat/listen/listen.ts';
