// Spans over the UTF-8 bytes of a reference, as the API and the label format count them.

export const FIELDS = {
  author: "author", title: "title", "container-title": "source", issued: "date", volume: "vol", issue: "issue",
  page: "pages", editor: "editor", publisher: "publisher", "publisher-place": "place", DOI: "DOI", URL: "URL",
  translator: "translator", "collection-title": "series", edition: "edition", genre: "kind", arxiv: "arXiv",
  PMID: "PMID", ISBN: "ISBN", accessed: "accessed", "citation-number": "no.", note: "note",
};

const PIECE = /(\p{sc=Han}|\p{N}+|(?:(?!\p{sc=Han})[\p{L}\p{M}])+)|[^]/gu;
const encoder = new TextEncoder();

/** The words of a text and each character between them, with their bytes. */
export function piecesOf(text) {
  let end = 0;
  return Array.from(text.matchAll(PIECE), ([text, word]) => {
    const start = end;
    end += encoder.encode(text).length;
    return { text, start, end, isWord: word !== undefined };
  });
}

export function spansOf(item) {
  const spans = Object.entries(item.custom.fields).map(([field, { span: [start, end] }]) => ({ field, start, end }));
  return spans.filter(({ start, end }) => start < end);
}

/**
 * The spans once `range` is labelled `field`, or nothing if that is null. A field has one span, so one that the range
 * touches grows, and one that it cuts in two keeps its longer part.
 */
export function relabelled(spans, words, range, field) {
  const within = (start, end) => words.filter((word) => word.start >= start && word.end <= end);
  const others = spans.filter((span) => span.field !== field).flatMap((span) => {
    if (span.end <= range.start || span.start >= range.end) return [span];
    const [before, after] = [within(span.start, range.start), within(range.end, span.end)];
    if (before.length >= after.length) return before.length ? [{ ...span, end: before.at(-1).end }] : [];
    return [{ ...span, start: after[0].start }];
  });
  const own = spans.find((span) => span.field === field);
  const isBeside = own && (own.end <= range.start || own.start >= range.end)
    && within(Math.min(own.end, range.end), Math.max(own.start, range.start)).length === 0;
  const { start, end } = isBeside ? { start: Math.min(own.start, range.start), end: Math.max(own.end, range.end) } : range;
  return [...others, ...(field ? [{ field, start, end }] : [])].sort((left, right) => left.start - right.start);
}
