import { regionOf } from '../terminal/region.ts';
import { eachFrom, type ReadonlyNode } from '../tracker/readonly-node.ts';
import type { Reporter } from './reporter.ts';
import { type LiveSettings, type RootTable, rootTable } from './root-table.ts';

/** Draws roots in the live region, and leaves their summaries above it. */
export function liveReporter(settings: LiveSettings): Reporter {
  const region = regionOf(settings.stream);
  const tables = new Set<RootTable>();

  return {
    follow(root, options) {
      const table = [...tables].find((other) => other.shows(options)) ?? rootTable(settings, options);
      const { roots, blocking } = table;
      const removeRoot = roots.add(root);
      const note = (node: ReadonlyNode): void => {
        if (node.isBlocking && node.state === 'running') blocking.set(node, root);
        else blocking.delete(node);
      };
      eachFrom(root, note, 'running');
      if (!tables.has(table)) {
        tables.add(table);
        region.add(table);
      } else if (table.isBlocking) region.draw();
      else region.drawEarly();
      return {
        onChange(node, change) {
          if (node === root && change === 'end') return;
          const before = blocking.size;
          if (change === 'add' || change === 'restart') eachFrom(node, note, 'running');
          else if (change === 'remove' && before > 0) eachFrom(node, (gone) => blocking.delete(gone));
          else if (node.isBlocking) note(node);
          if (blocking.size !== before) region.draw();
          else if (change === 'run' || change === 'label') region.drawEarly(true, change === 'label');
          // The thread would go on turning the spinner of a step that has ended.
          else if (before > 0 && node.state !== 'running' && change !== 'add') region.drawEarly(true);
        },
        finish(hasEnded) {
          removeRoot();
          for (const [node, above] of blocking) if (above === root) blocking.delete(node);
          const summary = table.summaryOf(hasEnded && !options.clear ? root : undefined);
          if (roots.childCount > 0) region.replace(settings.stream, summary);
          else {
            tables.delete(table);
            region.delete(table, summary);
          }
        },
      };
    },
  };
}
