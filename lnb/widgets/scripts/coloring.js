// The text of an L-system as lines in colour.

const MOST_COLORED = 100_000; // characters

// A keyword is a word of a rule's own code, or one of these at the start of a line.
const CONTROL_WORD = /\b(?:if|else|while|repeat)\b/;
const DIRECTIVE = /#\s*\w+/;
const DECLARATION = /(?:module|function|table|blade|homomorphism|decomposition|endlsystem)\b/;
const HEADING = /[A-Za-z ]{3,}(?=:(?!.*->))/;
const OPENING = `${DIRECTIVE.source}|${DECLARATION.source}|${HEADING.source}`;

// The first kind that matches gives the colour.
const KINDS = {
  comment: /\/\*[^]*?(?:\*\/|$(?![^]))/,
  keyword: new RegExp(`(?<=^[ \\t]*)(?:${OPENING})|${CONTROL_WORD.source}`),
  arrow: /-->|->|→/,
  call: /\b[a-z]\w+(?=\()/,
  name: /[A-Z]\w*/,
  word: /[a-z_]\w*/,
  number: /\d*\.?\d+(?:e[-+]?\d+)?/,
  bracket: /[[\]]/,
};
const GROUPS = Object.entries(KINDS).map(([kind, pattern]) => `(?<${kind}>${pattern.source})`);
const ANY_CHARACTER = "[^]";
const TOKEN = new RegExp([...GROUPS, ANY_CHARACTER].join("|"), "gm");

/**
 * @param {string} text
 * @returns {Generator<{ token: string, kind?: string }>}
 */
function* tokensOf(text) {
  if (text.length >= MOST_COLORED) {
    yield { token: text };
    return;
  }
  for (const match of text.matchAll(TOKEN)) {
    const groups = match.groups ?? {};
    const kind = Object.keys(groups).find((name) => groups[name]);
    yield { token: match[0], kind };
  }
}

/**
 * @param {string} text
 * @param {string} kind
 */
function colored(text, kind) {
  const span = document.createElement("span");
  span.className = `lnb-is-${kind}`;
  span.textContent = text;
  return span;
}

/** @param {string} text */
export function coloredLines(text) {
  let line = document.createElement("div");
  const lines = [line];
  for (const { token, kind } of tokensOf(text)) {
    for (const [index, piece] of token.split("\n").entries()) {
      if (index > 0) {
        line = document.createElement("div");
        lines.push(line);
      }
      line.append(kind ? colored(piece, kind) : piece);
    }
  }
  return lines;
}

/**
 * The piece of a line that holds this column, or else its last.
 * @param {HTMLElement} line
 * @param {number} column
 */
function pieceAt(line, column) {
  let end = 0;
  for (const piece of line.childNodes) {
    end += piece.textContent?.length ?? 0;
    if (end >= column) return piece;
  }
  return line.lastChild;
}

/**
 * @param {HTMLElement} line
 * @param {number} column
 */
export function underline(line, column) {
  const piece = pieceAt(line, column);
  if (!piece) return;
  const mark = document.createElement("u");
  piece.replaceWith(mark);
  mark.append(piece);
}
