// Tells when the process is about to wait for a child. `execSync` and its kin are mostly imported by name, where a patch
// would miss them; but they all go through one function of Node's binding.
import { attempt } from './attempt.ts';

interface SpawnBinding {
  spawn(options: { detached?: boolean }): unknown;
}

/** Calls `onWait` before each synchronous child of our own job, until the returned function is called. */
export function watchSyncChildren(onWait: () => void): () => void {
  const binding = spawnBinding();
  if (typeof binding?.spawn !== 'function') return () => {};
  const { spawn } = binding;
  let isWatching = true;
  const watched: SpawnBinding['spawn'] = (options) => {
    if (isWatching && !options.detached) onWait();
    return spawn.call(binding, options);
  };
  Reflect.set(binding, 'spawn', watched);
  return () => {
    isWatching = false;
    if (binding.spawn === watched) binding.spawn = spawn;
  };
}

function spawnBinding(): SpawnBinding | undefined {
  const { noDeprecation } = process;
  // With --pending-deprecation the program would be warned of something that it has not done.
  if (!noDeprecation) process.noDeprecation = true;
  const binding = attempt((): SpawnBinding => Reflect.get(process, 'binding')('spawn_sync'));
  if (noDeprecation === undefined) Reflect.deleteProperty(process, 'noDeprecation');
  else if (!noDeprecation) process.noDeprecation = false;
  return binding;
}
