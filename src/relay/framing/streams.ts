export { In, type InOptions } from './in.ts';
export { Out, type OutOptions } from './out.ts';
