// Spans over the UTF-8 bytes of a reference, as the API and the label format count them.
//
// A range is `{ start, end }`, without its end. A span is a range with a `field`.

/** A word: one Han character, or a run of digits, or a run of letters. Otherwise one character. */
const PIECE = /(?<word>\p{sc=Han}|\p{N}+|(?:(?!\p{sc=Han})[\p{L}\p{M}])+)|[^]/gu;
const encoder = new TextEncoder();

/** The words of a text and each character between them, as ranges with `text` and `isWord`. */
export function piecesOf(text) {
  const pieces = [];
  let start = 0;
  for (const match of text.matchAll(PIECE)) {
    const end = start + encoder.encode(match[0]).length;
    pieces.push({ text: match[0], start, end, isWord: match.groups.word !== undefined });
    start = end;
  }
  return pieces;
}

/** The range that the API writes as `[start, end]`. */
export function rangeOf([start, end]) {
  return { start, end };
}

/** The span of each field of a CSL item, unless it is empty. */
export function spansOf(item) {
  const spans = [];
  for (const [field, origin] of Object.entries(item.custom.fields)) {
    const { start, end } = rangeOf(origin.span);
    if (start < end) spans.push({ field, start, end });
  }
  return spans;
}

/** Whether two ranges share a byte. */
export function overlap(left, right) {
  return left.start < right.end && left.end > right.start;
}

function wordsBetween(words, start, end) {
  return words.filter((word) => word.start >= start && word.end <= end);
}

/** What `range` leaves of `span`: the longer part if it cuts it in two, and null if no word. */
function remainder(span, range, words) {
  if (!overlap(span, range)) return span;

  const before = wordsBetween(words, span.start, range.start);
  const after = wordsBetween(words, range.end, span.end);
  if (after.length > before.length) return { ...span, start: after[0].start };
  if (before.length > 0) return { ...span, end: before.at(-1).end };
  return null;
}

/** Whether one range follows the other, with no word between them. */
function areNeighbours(left, right, words) {
  if (overlap(left, right)) return false;

  const gapStart = Math.min(left.end, right.end);
  const gapEnd = Math.max(left.start, right.start);
  return wordsBetween(words, gapStart, gapEnd).length === 0;
}

/**
 * The spans once `range` is labelled `field`, or has lost its label if `field` is null.
 *
 * A field has only one span. So its old span grows if `range` is next to it, and is otherwise
 * replaced.
 */
export function relabelled(spans, words, range, field) {
  const result = [];
  for (const span of spans) {
    if (span.field === field) continue;
    const rest = remainder(span, range, words);
    if (rest) result.push(rest);
  }

  if (field) {
    const newSpan = { field, start: range.start, end: range.end };
    const oldSpan = spans.find((span) => span.field === field);
    if (oldSpan && areNeighbours(oldSpan, range, words)) {
      newSpan.start = Math.min(oldSpan.start, range.start);
      newSpan.end = Math.max(oldSpan.end, range.end);
    }
    result.push(newSpan);
  }
  return result.sort((left, right) => left.start - right.start);
}
