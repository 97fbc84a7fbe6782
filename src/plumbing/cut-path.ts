// Cuts a path in the middle, so that its file name stays.
import { stripEscapes } from '../text/escapes.ts';
import { truncate } from '../text/fit.ts';
import { Pen } from '../text/pen.ts';
import { pieces, textWidth } from '../text/width.ts';

/** The last separator and what follows it: a name with an extension, or after two separators any that is no number. */
const FILE_NAME = /[\\/][^\\/]*\.[a-z]\w{0,7}$|(?<=[\\/][^\\/\s]*)[\\/](?!\d+$)[^\\/\s]+$/i;

/** As `truncate`, but a text that ends in a path keeps its file name. */
export function shorten(text: string, width: number, ellipsis: string): string {
  const cut = truncate(text, width, ellipsis);
  return cut === text ? text : (cutPath(text, width, ellipsis) ?? cut);
}

/** Cuts a text that is wider than `width`, if it ends in a path. */
export function cutPath(text: string, width: number, ellipsis: string): string | undefined {
  const plain = stripEscapes(text);
  const file = FILE_NAME.exec(plain)?.[0];
  const room = width - textWidth(ellipsis);
  if (!file || room < 1) return undefined;
  const fileWidth = textWidth(file);
  // What comes before a comma, such as a retry's attempt and wait, says more than the file name.
  const clauseEnd = plain.lastIndexOf(', ', plain.length - file.length);
  if (clauseEnd !== -1 && textWidth(plain.slice(0, clauseEnd)) + fileWidth > room) return undefined;
  if (fileWidth > room)
    return fileWidth - 1 <= width ? lastCells(text, fileWidth - 1) : ellipsis + lastCells(text, room);
  const start = truncate(plain, room - fileWidth);
  const wholeFolders = /^.+[\\/]/.exec(start)?.[0];
  return truncate(text, textWidth(wholeFolders ?? start)) + ellipsis + lastCells(text, fileWidth);
}

/** The end of a text, at most `width` cells of it, in the styles that it had. */
function lastCells(text: string, width: number): string {
  const pen = new Pen();
  let excess = textWidth(text) - width;
  let index = 0;
  for (const piece of pieces(text)) {
    if (excess <= 0) break;
    if (piece.isEscape) pen.apply(piece.text);
    excess -= piece.width;
    index += piece.text.length;
  }
  return pen.open + text.slice(index);
}
