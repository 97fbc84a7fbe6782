// `import 'node:fs'` makes Node load its promise and stream halves too, which takes 6 ms.
export const fs: typeof import('node:fs') = process.getBuiltinModule('node:fs');
