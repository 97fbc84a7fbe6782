import { createTerminal } from 'gaugeline/testing';

// Making a terminal takes milliseconds, so one is wiped and used again: style, link, cursor, screen and scrollback.
const terminal = createTerminal({ columns: 200, rows: 2 });
const WIPE = '\x1b[0m\x1b]8;;\x07\x1b[H\x1b[2J\x1b[3J';

/** What a terminal shows for the text, with its styles as tags: `<bold red>text</>`. */
export function cells(text: string): string {
  terminal.stream.write(WIPE + text);
  return terminal.text({ styled: true });
}
