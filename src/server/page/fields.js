// How fields, their values and their confidences are put into words.

/** The name that the page shows for each field that has a button in the palette, in their order. */
export const BUTTON_FIELDS = {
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
  number: "number",
  "event-title": "event",
  "citation-number": "list no.",
  note: "note",
};

/** The names of the rarer fields, which the palette keeps in a menu under these headings. */
export const MENU_FIELDS = {
  Meetings: {
    "event-place": "event place",
    "event-date": "event date",
  },
  Books: {
    "container-author": "book author",
    "original-title": "other title",
    "original-date": "first published",
    "number-of-volumes": "volume count",
    "number-of-pages": "page count",
  },
  "Law and archives": {
    authority: "court or office",
    section: "section",
    locator: "cited page",
    archive: "archive",
    archive_location: "shelfmark",
  },
  Other: {
    version: "version",
    medium: "medium",
    status: "status",
    language: "language",
    ISSN: "ISSN",
    PMCID: "PMCID",
  },
};

/** The name of every field, in the order of the table. */
export const FIELD_NAMES = Object.assign({}, BUTTON_FIELDS, ...Object.values(MENU_FIELDS));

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
