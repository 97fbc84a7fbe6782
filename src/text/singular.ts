// By hand: a unit is one ordinary noun, for which pluralize's tables are too much to load with every bar.

const PLURAL_WORD = /\b[A-Za-z]{2,}[A-Za-rtv-z]s\b/;
const RULES: readonly [RegExp, string][] = [
  [/^(series|species|news|[kmg]bps)$/i, '$1'],
  [/^(cache|cookie|movie)s$/i, '$1'],
  [/^(alias|status|bus|canvas)es$/i, '$1'],
  [/^(ind|vert)ices$/i, '$1ex'],
  [/(ss|sh|ch|x)es$/, '$1'],
  [/(..)ies$/, '$1y'],
  [/([^i])s$/, '$1'],
];

/** `file` for `files`, and `entry copied` for `entries copied`. Symbols such as `ms` and `fps` stay. */
export function singularOf(unit: string): string {
  return unit.replace(PLURAL_WORD, (word) => {
    const rule = RULES.find(([pattern]) => pattern.test(word));
    return rule ? word.replace(...rule) : word;
  });
}
