import { invalidOption, unknownName } from './errors.ts';

/** Throws unless `options` is an object whose keys are all `valid`. `owner` is what takes them, for the message. */
export function checkOptionNames(owner: string, options: unknown, valid: readonly string[]): void {
  if (typeof options !== 'object' || options === null) throw invalidOption('options', options, 'an object');
  for (const key of Object.keys(options)) {
    if (!valid.includes(key)) throw unknownName('ERR_INVALID_OPTION', `${owner} option`, key, valid);
  }
}

/** As `checkOptionNames`, and throws for a value of another type. `''` is for an option that is checked elsewhere. */
export function checkOptions(owner: string, options: object, types: Record<string, string>): void {
  checkOptionNames(owner, options, Object.keys(types));
  for (const [key, value] of Object.entries(options)) {
    const type = types[key];
    if (type && value !== undefined && typeof value !== type) throw invalidOption(key, value, `a ${type}`);
  }
}
