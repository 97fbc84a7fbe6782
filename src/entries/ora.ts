import type { ora } from '../compat/ora/ora.ts';

export { ora as default, ora as 'module.exports', oraPromise, spinners } from '../compat/ora/ora.ts';
export type Ora = ora.Ora;
export type Options = ora.Options;
export type PersistOptions = ora.PersistOptions;
export type PromiseOptions<Result> = ora.PromiseOptions<Result>;
export type Color = ora.Color;
export type Spinner = ora.Spinner;
export type PrefixTextGenerator = ora.PrefixTextGenerator;
export type SuffixTextGenerator = ora.SuffixTextGenerator;
