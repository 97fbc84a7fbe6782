import type { Rolldown } from 'tsdown';

/** A bundler can see for itself that these do nothing. */
const INERT = ['Literal', 'Identifier', 'ArrowFunctionExpression', 'FunctionExpression', 'ClassExpression'];

/**
 * Lets a bundler drop each top-level constant that the program does not use. It would otherwise keep every one that
 * is made by a call, with all that the call needs, since a chunk holds many modules. So what must happen at import
 * whatever is used belongs in a statement of its own, in a file that `sideEffects` in package.json lists.
 */
export const droppableConstants: Rolldown.Plugin = {
  name: 'droppable-constants',
  // Any earlier, and the build's own clean-up would take the functions away again.
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle)) {
      if (chunk.type !== 'chunk' || !chunk.fileName.endsWith('.js')) continue;
      const values = this.parse(chunk.code)
        .body.flatMap((statement) => (statement.type === 'VariableDeclaration' ? statement.declarations : []))
        .flatMap(({ init }) => (init && !INERT.includes(init.type) ? init : []));
      chunk.code = values.reduceRight(
        (code, { start, end }) =>
          `${code.slice(0, start)}/* @__PURE__ */ (() => (${code.slice(start, end)}))()${code.slice(end)}`,
        chunk.code,
      );
    }
  },
};
