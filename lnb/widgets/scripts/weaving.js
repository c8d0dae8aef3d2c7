// Fitting the kernel's change of a text into the text that the user has typed meanwhile.

/** The one stretch in which two texts differ: where it starts, and where it ends in each. */
function difference(before, after) {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start += 1;
  let kept = 0;
  while (kept < shorter - start && before.at(-1 - kept) === after.at(-1 - kept)) kept += 1;
  return { start, endBefore: before.length - kept, endAfter: after.length - kept };
}

/**
 * A slider rewrites one line. That is done in `typed` too, unless the user has changed that line.
 * Any other change gives way to the typing. `rewritten` holds what earlier answers made of lines.
 */
function woven(before, after, typed, rewritten) {
  const oldLines = before.split("\n");
  const newLines = after.split("\n");
  const changed = [...oldLines.keys()].filter((index) => oldLines[index] !== newLines[index]);
  if (changed.length !== 1 || oldLines.length !== newLines.length) return typed;

  const [index] = changed;
  const head = newLines[index].match(/^\s*#\s*define\s+\w+\s/)?.[0];
  const lines = typed.split("\n");
  const place = lines.findIndex((line) => line === oldLines[index] || line === rewritten.get(head));
  if (!head || place < 0) return typed;
  lines[place] = newLines[index];
  rewritten.set(head, newLines[index]);
  return lines.join("\n");
}

