import cliSpinners, { type SpinnerName } from 'cli-spinners';
import { invalidOption } from '../../text/errors.ts';
import { OraSpinner } from './spinner.ts';

type Spinners = Record<SpinnerName, Required<ora.Spinner>>;
export const spinners: Spinners = cliSpinners;

function create(options?: string | ora.Options): OraSpinner {
  return new OraSpinner(typeof options === 'string' ? { text: options } : (options ?? {}));
}

/** Spins until the promise settles, and gives its result. */
export async function oraPromise<Result>(
  action: PromiseLike<Result> | ((spinner: OraSpinner) => PromiseLike<Result>),
  options?: string | ora.PromiseOptions<Result>,
): Promise<Result> {
  if (typeof action !== 'function' && !action?.then) throw invalidOption('action', action, 'a promise or a function');
  const { successText, failText, successSymbol, failSymbol } = (typeof options === 'object' && options) || {};
  const spinner = create(options).start();
  const end = (method: 'succeed' | 'fail', symbol?: string, text?: string): OraSpinner =>
    symbol === undefined ? spinner[method](text) : spinner.stopAndPersist({ symbol, text });
  try {
    const result = await (typeof action === 'function' ? action(spinner) : action);
    end('succeed', successSymbol, typeof successText === 'function' ? successText(result) : successText);
    return result;
  } catch (error) {
    end('fail', failSymbol, typeof failText === 'function' ? failText(error) : failText);
    throw error;
  }
}

/** What ora 5 has in place of `oraPromise`. */
function promise(action: PromiseLike<unknown>, options?: string | ora.Options): OraSpinner {
  const spinner = create(options).start();
  action.then(
    () => spinner.succeed(),
    () => spinner.fail(),
  );
  return spinner;
}

type Members = { default: typeof create; oraPromise: typeof oraPromise; promise: typeof promise; spinners: Spinners };

/** The function is all that `require` gives, so it carries the other exports. */
export const ora: typeof create & Members = Object.assign(create, { default: create, oraPromise, promise, spinners });

export declare namespace ora {
  export type Ora = OraSpinner;
  export type Color = 'black' | 'red' | 'green' | 'yellow' | 'blue' | 'magenta' | 'cyan' | 'white' | 'gray';
  export type PrefixTextGenerator = () => string;
  export type SuffixTextGenerator = () => string;
  export type Spinner = { frames: string[]; interval?: number };

  export interface PersistOptions {
    symbol?: string;
    text?: string;
    prefixText?: string | PrefixTextGenerator;
    suffixText?: string | SuffixTextGenerator;
  }

  export interface Options extends Omit<PersistOptions, 'symbol'> {
    spinner?: SpinnerName | Spinner;
    color?: Color | false | undefined;
    indent?: number;
    interval?: number;
    stream?: NodeJS.WritableStream;
    isEnabled?: boolean;
    isSilent?: boolean;
    /** Default `false`, since a process that is killed can leave the cursor hidden. */
    hideCursor?: boolean;
    /** Has no effect: standard input is left alone. */
    discardStdin?: boolean;
    /** A thread keeps the spinner turning when the event loop is blocked, as in `execSync`. */
    blocking?: boolean;
  }

  export interface PromiseOptions<Result> extends Options {
    successText?: string | ((result: Result) => string) | undefined;
    failText?: string | ((error: unknown) => string) | undefined;
    successSymbol?: string | undefined;
    failSymbol?: string | undefined;
  }
}
