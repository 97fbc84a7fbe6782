// Looked up, not imported, so that a browser bundle can use Remember with localStorage.
const builtin = globalThis.process?.getBuiltinModule;

export const childProcess: typeof import('node:child_process') = builtin?.('node:child_process');
export const fs: typeof import('node:fs') = builtin?.('node:fs');
export const paths: typeof import('node:path') = builtin?.('node:path');
export const urls: typeof import('node:url') = builtin?.('node:url');
export const zlib: typeof import('node:zlib') = builtin?.('node:zlib');

export function errnoOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
