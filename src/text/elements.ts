import { codedError } from './errors.ts';

export const ERR_JSX_AS_TEXT = 'ERR_JSX_AS_TEXT';

/** Returns a value that is about to become text, or throws if it is JSX, which would read `[object Object]`. */
export function refuseElement<Value>(value: Value, what: string): Value {
  if (!(Array.isArray(value) ? value.some(isElement) : isElement(value))) return value;
  const fix = 'To put JSX in a row, pass renderRow to <TaskList> or <TrackerGroup>.';
  throw codedError(ERR_JSX_AS_TEXT, `The ${what} must be text, but it is JSX. ${fix}`);
}

function isElement(value: unknown): boolean {
  return typeof value === 'object' && value !== null && '$$typeof' in value;
}
