/** Takes the user name and password out of any URL in a text. */
export function withoutLogin(text: string): string {
  return text.replace(/\/\/\S*@/g, '//');
}

/** Masks the password of any URL in a text. It may hold an `@` or a `/` that nobody escaped, but a port is no password. */
export function withoutPassword(text: string): string {
  return text.replace(/(\/\/[^\s/:[]*:)(?:[^\s/]+|(?!\d+[/?#])[^\s@]{1,200})@/g, '$1***@');
}
