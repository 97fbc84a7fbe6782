export { type FileStorage, type FileStorageOptions, fileStorage } from '../resume/file-storage.ts';
export { type Action, type ActionCall, Remember, type RememberOptions } from '../resume/remember.ts';
export type { RememberStorage } from '../resume/storage.ts';
