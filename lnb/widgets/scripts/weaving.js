// Fitting the kernel's change of a text into the text that the user has typed meanwhile.

const DEFINE_HEAD = /^\s*#\s*define\s+\w+\s/; // All of a #define but its value.

/**
 * The one stretch in which two texts differ: where it starts, and where it ends in each.
 * @param {string} before
 * @param {string} after
 */
export function difference(before, after) {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start += 1;

  const mostKept = shorter - start;
  let kept = 0; // The characters that are alike at the end.
  while (kept < mostKept && before.at(-1 - kept) === after.at(-1 - kept)) kept += 1;
  return { start, endBefore: before.length - kept, endAfter: after.length - kept };
}

/**
 * A slider rewrites one line. That is done in `typed` too, unless the user has changed that line.
 * Any other change gives way to the typing.
 * @param {string} before The kernel's text before its change.
 * @param {string} after
 * @param {string} typed
 * @param {Map<string, string>} rewritten What earlier answers made of each #define, by its head.
 */
export function woven(before, after, typed, rewritten) {
  const oldLines = before.split("\n");
  const newLines = after.split("\n");
  if (oldLines.length !== newLines.length) return typed;
  const changed = [...oldLines.keys()].filter((index) => oldLines[index] !== newLines[index]);
  if (changed.length !== 1) return typed;

  const [index] = changed;
  const oldLine = oldLines[index];
  const newLine = newLines[index];
  const head = newLine.match(DEFINE_HEAD)?.[0];
  if (!head) return typed;

  const lines = typed.split("\n");
  const place = lines.findIndex((line) => line === oldLine || line === rewritten.get(head));
  if (place < 0) return typed;
  lines[place] = newLine;
  rewritten.set(head, newLine);
  return lines.join("\n");
}
