// Builds thirty packages in dependency order, four at a time. Some are cached, and one does not compile.
//
//   npx tsx examples/monorepo-build.ts
//   GITHUB_ACTIONS=true CI=true npx tsx examples/monorepo-build.ts
import { spawn } from 'node:child_process';
import { map, type Tracker } from 'gaugeline';

const LAYERS = [
  ['types', 'config', 'utils', 'logger', 'icons', 'tokens'],
  ['http', 'db', 'cache', 'queue', 'i18n', 'theme', 'forms', 'charts'],
  ['auth', 'billing', 'search', 'mail', 'uploads', 'ui', 'editor', 'reports'],
  ['api', 'worker', 'admin', 'web', 'docs', 'cli', 'mobile', 'status'],
];
const CACHED = new Set(['types', 'config', 'icons', 'tokens', 'i18n', 'theme', 'docs']);

/** Each package needs two of the layer before. So the list is in dependency order. */
const packages = LAYERS.flatMap((names, layer) =>
  names.map((name, place) => ({ name, needs: LAYERS[layer - 1]?.slice(place % 5, (place % 5) + 2) ?? [] })),
);

/** Stands in for `npm run build`, which follows a compiler's error with lines of its own. */
const BUILD = `
  const name = process.argv[1];
  console.log('> @shop/' + name + ' build\\n> tsc --build\\n');
  setTimeout(() => {
    if (name !== 'billing') return;
    console.log("src/invoice.ts(41,7): error TS2322: Type 'string' is not assignable to type 'Money'.");
    for (const line of ['Lifecycle script build failed with error:', 'code 2', 'path packages/billing',
      'workspace @shop/billing', 'command failed', 'command sh -c tsc --build']) console.log('npm error ' + line);
    process.exitCode = 2;
  }, Number(process.env.BUILD_MS ?? 150 * name.length));
`;

/** Whether each package that has started can be used. */
const usable = new Map<string, Promise<boolean>>();

async function build(name: string, needs: string[], task: Tracker): Promise<void> {
  task.update({ detail: `needs ${needs.join(', ')}` });
  for (const needed of needs) {
    if (await usable.get(needed)) continue;
    task.cancel(`needs ${needed}`);
    return;
  }
  task.update({ detail: null });
  if (CACHED.has(name)) task.skip('cached');
  else await task.follow(spawn(process.execPath, ['-e', BUILD, name], { signal: task.signal }), { lines: 1 });
}

try {
  await map(
    packages,
    'Build',
    ({ name, needs }, task) => {
      const building = build(name, needs, task);
      usable.set(
        name,
        building.then(
          () => task.state !== 'cancelled',
          () => false,
        ),
      );
      return building;
    },
    { concurrency: 4, stopOnError: false, label: ({ name }) => `@shop/${name}` },
  );
} catch {
  // What failed, and why, is on the screen.
  process.exitCode = 1;
}
