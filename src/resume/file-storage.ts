import { codedError, invalidOption } from '../text/errors.ts';
import { checkOptionNames } from '../text/option-names.ts';
import { errnoOf, fs, paths, urls } from './builtins.ts';
import { Journal, storageError } from './journal.ts';
import { nativeQueues, type RememberStorage } from './storage.ts';

export interface FileStorageOptions {
  /** Forces each change to the disk, so that it outlives a power cut as well as a kill. Default: false. */
  fsync?: boolean;
}

export interface FileStorage extends RememberStorage, Disposable {
  getItem(key: string): string | null;
  /** Lets other processes open the journal. The end of the process does so too. */
  close(): void;
}

interface OpenJournal {
  journal: Journal;
  users: Set<FileStorage>;
}

/** By real path, so that all storages on one file share its lock and its state. */
const openJournals = new Map<string, OpenJournal>();

/** A storage in a journal file that stays sound whenever the process is killed. It reads and locks the file at once. */
export function fileStorage(path: string | URL, options: FileStorageOptions = {}): FileStorage {
  if (!fs) throw codedError('ERR_RESUME_STORAGE', 'fileStorage needs Node. In a browser, use localStorage.');
  checkOptionNames('fileStorage', options, ['fsync']);
  const given = path instanceof URL ? urls.fileURLToPath(path) : path;
  if (typeof given !== 'string' || given === '') throw invalidOption('path', given, 'the path of a file');
  let storage: FileStorage | undefined;
  try {
    const { journal, handle } = open(realPath(given));
    storage = handle;
    journal.load(options.fsync ?? false);
    return storage;
  } catch (error) {
    storage?.close();
    throw storageError('open', given, error);
  }
}

function open(path: string): { journal: Journal; handle: FileStorage } {
  const { journal, users } = share(path);
  const close = (): void => {
    if (!users.delete(handle) || users.size > 0) return;
    journal.close();
    if (openJournals.get(path)?.journal === journal) openJournals.delete(path);
    if (openJournals.size === 0) process.off('exit', closeAll);
  };
  const handle: FileStorage = {
    getItem: (key) => journal.getItem(String(key)),
    setItem: (key, value) => journal.setItem(String(key), String(value)),
    close,
    [Symbol.dispose]: close,
  };
  users.add(handle);
  nativeQueues.set(handle, (key) => journal.queue(key));
  return { journal, handle };
}

function share(path: string): OpenJournal {
  const known = openJournals.get(path);
  if (known?.journal.isHeld) return known;
  known?.journal.close();
  const opened: OpenJournal = { journal: new Journal(path), users: new Set() };
  if (openJournals.size === 0) process.on('exit', closeAll);
  openJournals.set(path, opened);
  return opened;
}

function closeAll(): void {
  for (const { journal } of openJournals.values()) journal.close();
}

/** Follows links, also one to a journal that is yet to be written, and makes the folder. */
function realPath(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    if (errnoOf(error) !== 'ENOENT') throw error;
  }
  fs.mkdirSync(paths.dirname(path), { recursive: true });
  const folder = fs.realpathSync.native(paths.dirname(path));
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? realPath(paths.resolve(folder, fs.readlinkSync(path))) : paths.join(folder, paths.basename(path));
}
