import { createTerminal } from 'gaugeline/testing';

/** What a terminal shows for the text, with its styles as tags: `<bold red>text</>`. */
export function cells(text: string): string {
  const terminal = createTerminal({ columns: 200, rows: 2 });
  terminal.stream.write(text);
  return terminal.text({ styled: true });
}
