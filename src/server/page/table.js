// A card's table: the value of each field, and what each parser said about it.
//
// A candidate is one parser's answer for one field: `{ field, parser, span, text }`. It has no
// span if the parser found no such field.

import { element } from "./dom.js";
import { FIELD_NAMES, percent, valueText } from "./fields.js";
import { overlap, rangeOf } from "./spans.js";
import { TYPE_NAMES } from "./types.js";

/**
 * A row for the type, and one for each field that the item or a candidate has. `onUse(candidate)`
 * is called when the user prefers a candidate.
 */
export function tableRows(item, candidates, words, onUse) {
  const rows = [typeRow(item)];
  for (const [field, name] of Object.entries(FIELD_NAMES)) {
    const fieldCandidates = candidates.filter((candidate) => candidate.field === field);
    const origin = item.custom.fields[field];
    if (!origin && fieldCandidates.length === 0) continue;

    const opinionsCell = element("td", {});
    const byText = Map.groupBy(fieldCandidates, (candidate) => candidate.text);
    for (const agreeing of byText.values()) {
      opinionsCell.append(opinion(agreeing, origin, words, onUse));
    }
    const heading = element("th", { scope: "row" }, name);
    rows.push(element("tr", {}, heading, valueCell(item, field), opinionsCell));
  }
  return rows;
}

function typeRow(item) {
  const heading = element("th", { scope: "row" }, "type");
  const sureness = element("small", {}, `${percent(item.custom["type-confidence"])} sure`);
  const value = element("td", {}, TYPE_NAMES[item.type], sureness);
  return element("tr", {}, heading, value, element("td", {}));
}

/** The value of a field, and who gave it. */
function valueCell(item, field) {
  const origin = item.custom.fields[field];
  if (!origin) return element("td", {}, "none", element("small", {}));

  let value = valueText(item[field] ?? item.custom[field]);
  const creators = item.author ? "author" : "editor";
  if (field === creators && item.custom["et-al"]) value += "; et al.";
  const source =
    origin.parser === "user"
      ? "from you"
      : `from ${origin.parser}, ${percent(origin.confidence)} sure`;
  return element("td", {}, value, element("small", {}, source));
}

/** What the `agreeing` candidates say, with a button to use it if the item says otherwise. */
function opinion(agreeing, origin, words, onUse) {
  const candidate = agreeing[0];
  const parsers = agreeing.map(({ parser }) => parser).join(", ");
  if (coverSameWords(candidate.span, origin?.span, words)) {
    return element("div", {}, `the same: ${parsers}`);
  }

  const button = element("button", { type: "button" }, "Use");
  button.ariaLabel = `Use the ${FIELD_NAMES[candidate.field]} of ${parsers}`;
  button.onclick = () => onUse(candidate);
  const value = candidate.span ? `“${candidate.text}”` : "none";
  return element("div", {}, `${value}: ${parsers}`, button);
}

/** Whether two of the API's spans differ at most in punctuation, or are both missing. */
function coverSameWords(left, right, words) {
  if (!left || !right) return !left && !right;
  return words.every((word) => overlap(word, rangeOf(left)) === overlap(word, rangeOf(right)));
}
