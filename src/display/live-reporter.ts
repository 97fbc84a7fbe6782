import { regionOf } from '../terminal/region.ts';
import type { Reporter } from './reporter.ts';
import { type LiveSettings, RootTable } from './root-table.ts';

/** Draws roots in the live region, and leaves their summaries above it. */
export function liveReporter(settings: LiveSettings): Reporter {
  const region = regionOf(settings.stream);
  const tables = new Set<RootTable>();

  return {
    follow(root, options) {
      const table = [...tables].find((other) => other.shows(options)) ?? new RootTable(settings, options);
      const removeRoot = table.roots.add(root);
      if (tables.has(table)) region.drawEarly();
      else {
        tables.add(table);
        region.add(table);
      }
      return {
        onChange: (_node, change) =>
          (change === 'run' || change === 'label') && region.drawEarly(true, change === 'label'),
        finish(hasEnded) {
          removeRoot();
          const summary = table.summaryOf(hasEnded && !options.clear ? root : undefined);
          if (table.roots.childCount > 0) region.replace(settings.stream, summary);
          else {
            tables.delete(table);
            region.delete(table, summary);
          }
        },
      };
    },
  };
}
