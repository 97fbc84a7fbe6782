// Node links every import before it runs any code. Under React 17 a named import of a later hook, or one of
// `react/jsx-runtime`, would fail before the Ink entry could say which versions it needs.
import type { Rolldown } from 'tsdown';

export const jsxThroughCreateElement = {
  jsx: { runtime: 'classic', pragma: 'createElement' },
  inject: { createElement: ['react', 'createElement'] },
} satisfies Rolldown.TransformOptions;

export const reactWithoutNamedImports: Rolldown.Plugin = {
  name: 'react-without-named-imports',
  renderChunk: (code, { fileName }) =>
    fileName.endsWith('.js')
      ? code.replace(
          /^import \{(.*)\} from "react";$/m,
          (_, names) => `import React from "react";\nconst {${names.replaceAll(' as ', ': ')}} = React;`,
        )
      : null,
};
