import { readFileSync } from 'node:fs';

/** The blocks of code in docs/testing.md that hold `text`. */
export function recipesWith(text: string): string[] {
  const page = readFileSync(new URL('../../docs/testing.md', import.meta.url), 'utf8');
  return [...page.matchAll(/^```\w+\n(.*?)^```/gms)].map(([, code = '']) => code).filter((code) => code.includes(text));
}
