import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileStorage } from 'gaugeline/resume';
import { onTestFinished } from 'vitest';
import { temporaryFolder } from '../support/folder.ts';

export const KEY = '#REMEMBER_JS_REMEMBER_QUEUE';

export function fixture(name: string) {
  return fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));
}

/** A path for a journal, in a folder that lasts as long as the test. */
export function journalPath() {
  const folder = realpathSync(temporaryFolder());
  return join(folder, 'journal.jsonl');
}

export function openStorage(path: string) {
  const storage = fileStorage(path);
  onTestFinished(storage.close);
  return storage;
}

/** The calls that a new run would find in a journal that nobody has open. */
export function storedCalls(path: string, key = KEY) {
  using storage = fileStorage(path);
  return JSON.parse(storage.getItem(key) ?? '[]');
}

export function mapStorage(text?: string) {
  const items = new Map(text === undefined ? [] : [[KEY, text]]);
  return {
    getItem: (key: string) => items.get(key) ?? null,
    setItem: (key: string, value: string) => void items.set(key, value),
  };
}

export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { open, opened };
}
