// How fields, their values and their confidences are put into words.

/** The name that the page shows for each field, in the order of the palette and the table. */
export const FIELD_NAMES = {
  author: "author",
  title: "title",
  "container-title": "source",
  issued: "date",
  volume: "vol",
  issue: "issue",
  page: "pages",
  editor: "editor",
  publisher: "publisher",
  "publisher-place": "place",
  DOI: "DOI",
  URL: "URL",
  translator: "translator",
  "collection-title": "series",
  edition: "edition",
  genre: "kind",
  arxiv: "arXiv",
  PMID: "PMID",
  ISBN: "ISBN",
  accessed: "accessed",
  "citation-number": "no.",
  note: "note",
};

/** A field or a reference with a lower confidence is shown as doubtful. */
export const DOUBTFUL_BELOW = 0.9;

/** Rounds down, so that only certainty is "100%". */
export function percent(probability) {
  return `${Math.floor(100 * probability)}%`;
}

/** A CSL name, as "van der Sloot, T". */
function nameText(name) {
  const family = [name["non-dropping-particle"], name.family].join(" ").trim();
  return name.literal ?? [family, name.given].filter(Boolean).join(", ");
}

/** A CSL value as text. It may be a list of names, a date, a string or missing. */
export function valueText(value) {
  if (Array.isArray(value)) return value.map(nameText).join("; ");
  if (value?.["date-parts"]) return value["date-parts"][0].join("-");
  return value?.literal ?? value ?? "";
}
