// The only members of Node's that we use and that are not documented. Each is looked for first: should one go, a sender
// that never yields is heard late, and one that calls process.exit() can lose its last events.
//
// - `kChannelHandle` of `process`: there is no public way to send on the IPC channel synchronously.
// - `kStdioWantsMoreDataCallback` of a worker's stdout, which otherwise holds every write after the first until the
//   worker's event loop turns.

/** Runs `send` so that what it sends on this process's IPC channel is out when it returns. */
export function sendSynchronously(send: () => void): void {
  const pipe = hiddenMember<{ setBlocking?(on: boolean): void }>(process, 'kChannelHandle');
  pipe?.setBlocking?.(true);
  send();
  pipe?.setBlocking?.(false);
}

/** Gives a function that sends on what a worker's stdout or stderr holds. For any other stream it does nothing. */
export function workerFlusherOf(stream: object): () => void {
  const releaseNext = hiddenMember<() => void>(stream, 'kStdioWantsMoreDataCallback');
  return () => {
    // Once for a write that was under way, and once for those that waited behind it.
    releaseNext?.call(stream);
    releaseNext?.call(stream);
  };
}

function hiddenMember<Member>(owner: object, name: string): Member | undefined {
  const symbols = [owner, Object.getPrototypeOf(owner)].flatMap(Object.getOwnPropertySymbols);
  const key = symbols.find((symbol) => symbol.description === name);
  return key && Reflect.get(owner, key);
}
