// Why work failed, from whatever it threw. util.inspect would give stacks and whole sockets, and a browser lacks it.
import { describeValue } from './errors.ts';
import { withoutPassword } from './without-login.ts';

const MOST_CAUSES = 8;
const MOST_ERRORS = 3;
const MOST_FIELDS = 6;
const LONGEST_FIELD = 100;
const SECRET_FIELD = /password|secret|token|authorization|cookie|api.?key/i;

/** Our own errors whose causes are told elsewhere: by a child's output, or on the rows of a map's items. */
export const toldElsewhere: WeakSet<object> = new WeakSet();

/** A message stays as it is. An error gives its own, then those of its causes: `fetch failed: connect ECONNREFUSED`. */
export function explain(thrown: unknown): string | undefined {
  if (typeof thrown !== 'object' || thrown === null) return describeValue(thrown ?? '') || undefined;
  try {
    return withoutPassword(withCauses(thrown, [])) || describeValue(thrown);
  } catch {
    return describeValue(thrown);
  }
}

function withCauses(thrown: unknown, above: unknown[]): string {
  if (typeof thrown !== 'object' || thrown === null) return describeValue(thrown ?? '');
  if (above.includes(thrown) || above.length > MOST_CAUSES) return '';
  const { cause, errors, stack, code, message } = thrown as Record<string, unknown>;
  let own = typeof message === 'string' ? message : '';
  if (toldElsewhere.has(thrown)) return own;
  const text = describeValue(thrown);
  const fields =
    typeof stack !== 'string' && text.includes('[object') ? fieldsOf(thrown, /^(message|cause|errors)$/) : '';
  if (fields) own = own ? `${own} (${fields})` : fields;

  const inner = [...(Array.isArray(errors) ? errors : []), cause].map((error) => withCauses(error, [...above, thrown]));
  const news = [...new Set(inner)].filter((reason) => !says(own, reason));
  if (news.length > MOST_ERRORS + 1) news.splice(MOST_ERRORS, Infinity, `and ${news.length - MOST_ERRORS} more`);
  return [own, news.join('; ')].filter(Boolean).join(': ') || (typeof code === 'string' ? code : text);
}

/** A single word, such as `403`, is part of many a text that does not mean it. */
function says(text: string, reason: string): boolean {
  return reason === '' || ` ${text}`.endsWith(` ${reason}`) || (reason.includes(' ') && text.includes(reason));
}

/** `status=404 body={error=no such user}`. It sees inherited getters, which are all that a `Response` has. */
function fieldsOf(object: object, leftOut?: RegExp): string {
  const fields: string[] = [];
  for (const name in object) {
    const value: unknown = Reflect.get(object, name);
    const isObject = typeof value === 'object' && value !== null;
    if (leftOut?.test(name) || typeof value === 'function' || (isObject && !leftOut)) continue;
    const text = SECRET_FIELD.test(name) ? '***' : isObject ? `{${fieldsOf(value)}}` : describeValue(value ?? '');
    if (text !== '' && text !== '{}' && fields.push(`${name}=${text.slice(0, LONGEST_FIELD)}`) === MOST_FIELDS) break;
  }
  return fields.join(' ');
}
