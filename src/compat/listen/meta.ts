/** What an event says about itself. Any library may have made it, so nothing is sure of its type. */
export type Meta = Readonly<
  Partial<Record<'force' | 'json' | 'jsonError' | 'redact' | 'silent' | 'eol' | 'prefix', unknown>>
>;

/** Takes the metadata off the end of an event's arguments. Each installed copy of proc-log has a symbol of its own. */
export function takeMeta(args: unknown[]): Meta {
  const last = args.at(-1);
  if (typeof last !== 'object' || last === null) return {};
  const isMeta = Object.getOwnPropertySymbols(last).some((key) => key.description === 'proc-log.meta');
  return isMeta ? (args.pop() as Meta) : {};
}
