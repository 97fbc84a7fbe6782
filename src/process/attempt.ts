/** What `read` returns, or nothing if it throws: for asking the system what it may refuse to tell. */
export function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
