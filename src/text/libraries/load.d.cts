// Each function returns its library, which the first call loads.
export function stringWidth(): typeof import('string-width').default;
export function cliCursor(): typeof import('cli-cursor').default;
