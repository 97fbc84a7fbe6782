import type { ColorLevel } from './color/downsample.ts';

/** What detection asks of a stream. `process.stdout` and `process.stderr` fit. */
export interface ColorStream {
  isTTY?: boolean;
  getColorDepth?: (env?: object) => number;
}

type Environment = Readonly<Record<string, string | undefined>>;

/** A level, or `on` for as much as the terminal has, and at least 16 colours. */
type RequestedLevel = ColorLevel | 'on';

/**
 * How many colours to write to this stream. The first of these that is set decides: `FORCE_COLOR`, the last `--color`
 * or `--no-color`, `NO_COLOR`, the stream itself.
 */
export function detectColorLevel(
  stream: ColorStream,
  env: Environment = process.env,
  argv: readonly string[] = process.argv,
): ColorLevel {
  const requested = readForceColor(env.FORCE_COLOR) ?? readFlags(argv) ?? (env.NO_COLOR ? 0 : undefined);
  if (typeof requested === 'number') return requested;
  const level = streamLevel(stream, env);
  return requested === 'on' && level === 0 ? 1 : level;
}

function readForceColor(value: string | undefined): RequestedLevel | undefined {
  if (value === undefined) return undefined;
  if (value === 'false') return 0;
  return /^\d+$/.test(value) ? (Math.min(3, Number(value)) as ColorLevel) : 'on';
}

function readFlags(argv: readonly string[]): RequestedLevel | undefined {
  let requested: RequestedLevel | undefined;
  for (const argument of argv) {
    if (argument === '--') break;
    const flag = /^--(no-)?colors?(?:=(.*))?$/.exec(argument);
    if (!flag) continue;
    const [, negated, value = 'always'] = flag;
    if (negated || value === 'never' || value === 'false') requested = 0;
    else if (value === 'always' || value === 'true') requested = 'on';
    else if (value === '256') requested = 2;
    else if (value === '16m' || value === 'full' || value === 'truecolor') requested = 3;
    else if (value === 'auto') requested = undefined;
  }
  return requested;
}

function streamLevel(stream: ColorStream, env: Environment): ColorLevel {
  if (!stream.isTTY || env.TERM === 'dumb') return 0;
  if (!stream.getColorDepth) {
    if (env.COLORTERM === 'truecolor' || env.COLORTERM === '24bit') return 3;
    return env.TERM?.includes('256') ? 2 : 1;
  }
  // Node would weigh these again in its own order, and takes any terminal in an unknown CI for colourless.
  const { FORCE_COLOR: _force, NO_COLOR: _no, CI: _ci, ...terminal } = env;
  const depth = stream.getColorDepth(terminal);
  return depth >= 24 ? 3 : depth >= 8 ? 2 : depth >= 4 ? 1 : 0;
}
