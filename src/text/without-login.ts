/** Takes the user name and password out of any URL in a text. */
export function withoutLogin(text: string): string {
  return text.replace(/\/\/\S*@/g, '//');
}
