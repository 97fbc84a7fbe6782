// The `gaugeline` command. docs/command.md describes it.
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { unknownName } from '../text/errors.ts';
import { withoutLogin } from '../text/without-login.ts';
import { type Arguments, parseArguments, type Syntax, USAGE_CODES } from './arguments.ts';
import { type CommandName, OVERVIEW, PAGES } from './help.ts';
import { complain, writeTo } from './output.ts';

interface Command extends Syntax {
  /** Each is loaded when it is used. It returns the exit status. */
  load(): Promise<(given: Arguments) => Promise<number>>;
}

const COMMANDS: Record<CommandName, Command> = {
  pipe: {
    flags: {
      total: 'string',
      lines: 'boolean',
      name: 'string',
      'rate-limit': 'string',
      numeric: 'boolean',
      quiet: 'boolean',
      theme: 'string',
    },
    // As pv has them.
    aliases: {
      s: 'total',
      size: 'total',
      l: 'lines',
      'line-mode': 'lines',
      N: 'name',
      L: 'rate-limit',
      n: 'numeric',
      q: 'quiet',
    },
    // pv needs it to give each pipe a row.
    ignored: ['c', 'cursor'],
    load: async () => (await import('./pipe.ts')).pipe,
  },
  run: {
    flags: { name: 'string', tail: 'string', 'show-output': 'boolean', theme: 'string' },
    aliases: { title: 'name' },
    // gum needs it to print the output of a failure.
    ignored: ['show-error'],
    endsAtOperand: true,
    load: async () => (await import('./run.ts')).run,
  },
  show: {
    flags: { passthrough: 'boolean', theme: 'string' },
    load: async () => (await import('./show.ts')).show,
  },
  queue: {
    flags: { redis: 'string', prefix: 'string', follow: 'boolean', theme: 'string' },
    load: async () => (await import('./queue.ts')).queue,
  },
  themes: { flags: {}, load: async () => (await import('./themes.ts')).previewThemes },
};

const WRONG_USAGE = 2;

/** Returns the exit status. */
export async function main(args: string[]): Promise<number> {
  // A failed write is dealt with where it is made; a reader that has left must not end in a stack trace.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    return await dispatch(args);
  } catch (error) {
    if (!USAGE_CODES.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    // It may quote a URL that was given in the wrong place.
    complain(withoutLogin((error as Error).message));
    return WRONG_USAGE;
  }
}

async function dispatch(args: string[]): Promise<number> {
  const general = parseArguments(args, { flags: {}, endsAtOperand: true });
  const asksHelp = general.operands[0] === 'help';
  const [name, ...rest] = general.operands.slice(Number(asksHelp));
  if (general.flags.version) return print(version());
  if (name === undefined) {
    if (asksHelp || general.flags.help) return print(OVERVIEW);
    await writeTo(process.stderr, OVERVIEW);
    return WRONG_USAGE;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    throw unknownName('ERR_USAGE', 'command', name, Object.keys(COMMANDS), commandMeantBy(name));
  }

  const command = COMMANDS[name as CommandName];
  const given = parseArguments(rest, command);
  if (asksHelp || general.flags.help || given.flags.help) return print(PAGES[name as CommandName]);
  if (given.flags.version) return print(version());
  return (await command.load())(given);
}

/** pv takes a file with no command before it, and gum calls `run` "spin". */
function commandMeantBy(word: string): string | undefined {
  if (word === 'spin' || word === 'exec') return 'run';
  if (!existsSync(word) || statSync(word).isDirectory()) return undefined;
  return `gaugeline ${word.endsWith('.jsonl') ? 'show' : 'pipe'} ${word}`;
}

async function print(text: string): Promise<number> {
  await writeTo(process.stdout, text);
  return 0;
}

function version(): string {
  return `${createRequire(import.meta.url)('gaugeline/package.json').version}\n`;
}
