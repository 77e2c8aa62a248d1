// One reference on the page. Its text is only ever added as text nodes.

import { FIELDS, piecesOf, relabelled, spansOf } from "./spans.js";

export const DOUBTFUL = 0.9;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const percent = (probability) => `${Math.floor(100 * probability)}%`;

function shown(value) {
  const name = (name) => name.literal ?? [[name["non-dropping-particle"], name.family].join(" ").trim(), name.given].filter(Boolean).join(", ");
  if (Array.isArray(value)) return value.map(name).join("; ");
  return value?.["date-parts"]?.[0].join("-") ?? value?.literal ?? value ?? "";
}

export class Card {
  /** `actions` has `correct(reference, spans)`, `candidates(text)` and `isCorrected(text)`. */
  constructor(reference, actions) {
    Object.assign(this, { reference, actions, anchor: null, cursor: 0, candidates: null });
    this.pieces = piecesOf(reference.item.custom.raw);
    this.words = this.pieces.filter((piece) => piece.isWord);
    this.root = document.getElementById("card").content.firstElementChild.cloneNode(true);
    this.part("h3").textContent = `Reference ${reference.number}${reference.page ? `, page ${reference.page}` : ""}`;
    this.part(".words").ariaLabel = `Words of reference ${reference.number}`;
    this.part(".words").addEventListener("keydown", (event) => this.press(event));
    this.part(".palette").addEventListener("keydown", ({ key }) => key === "Escape" && this.select(null, this.cursor));
    this.part(".confirm").onclick = () => this.correct(spansOf(this.reference.item));
    this.part(".reset").onclick = () => this.correct(null);
    this.part("details").ontoggle = async () => {
      this.candidates ??= await actions.candidates(reference.item.custom.raw);
      this.drawTable();
    };
    this.draw();
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  draw() {
    const { raw, confidence, error } = this.reference.item.custom;
    const isCorrected = this.actions.isCorrected(raw);
    const isDoubtful = !isCorrected && confidence < DOUBTFUL;
    this.root.classList.toggle("doubtful", isDoubtful);
    this.part(".verdict").textContent =
      error ?? (isCorrected ? "✓ Checked by you" : `${isDoubtful ? "Doubtful: " : ""}${percent(confidence)} sure`);
    this.part(".confirm").hidden = isCorrected || Boolean(error);
    this.part(".reset").hidden = !isCorrected;
    this.drawWords();
    this.drawTable();
  }

  drawWords() {
    const [box, spans, fields] = [this.part(".words"), spansOf(this.reference.item), this.reference.item.custom.fields];
    box.replaceChildren();
    this.options = [];
    let [current, parent, lead, name] = [undefined, box, null, ""];
    for (const piece of this.pieces) {
      const span = spans.find(({ start, end }) => piece.start < end && piece.end > start);
      if (span && span !== current) {
        const isDoubtful = fields[span.field].confidence < DOUBTFUL;
        [lead, name] = [element("span", {}), FIELDS[span.field] + (isDoubtful ? "?" : "")];
        parent = box.appendChild(element("span", { className: isDoubtful ? "field doubtful" : "field" }));
        parent.dataset.field = span.field;
        parent.appendChild(element("span", { className: "lead" }, lead)).dataset.name = name;
      }
      current = span;
      // The words under a field's name stay together, so that the name leaves no gap between them.
      const holder = !span ? box : lead.textContent.length < name.length + 5 ? lead : parent;
      holder.append(piece.isWord ? this.option(piece, span) : piece.text);
    }
    this.drawSelection();
  }

  option(word, span) {
    const at = this.options.length;
    const option = element("span", { role: "option", ariaLabel: `${word.text}, ${span ? FIELDS[span.field] : "no field"}` }, word.text);
    // A second click gives the last word, so that it works with a finger too.
    option.onclick = ({ shiftKey }) => {
      const isLast = this.anchor !== null && (shiftKey || this.anchor === this.cursor);
      this.select(isLast ? (at === this.anchor && at === this.cursor ? null : this.anchor) : at, at);
    };
    this.options.push(option);
    return option;
  }

  selection() {
    return this.anchor === null ? [] : [Math.min(this.anchor, this.cursor), Math.max(this.anchor, this.cursor)];
  }

  select(anchor, cursor) {
    Object.assign(this, { anchor, cursor });
    this.drawSelection();
    this.options[cursor]?.focus();
  }

  drawSelection() {
    const [[first, last], palette] = [this.selection(), this.part(".palette")];
    this.options.forEach((option, at) => {
      option.ariaSelected = String(at >= first && at <= last);
      option.tabIndex = at === this.cursor ? 0 : -1;
    });
    palette.hidden = this.anchor === null;
    if (palette.hidden || palette.firstChild) return;
    for (const [field, name] of [...Object.entries(FIELDS), [null, "no field"]]) {
      const label = () => {
        const [first, last] = this.selection();
        this.label({ start: this.words[first].start, end: this.words[last].end }, field);
      };
      const button = palette.appendChild(element("button", { type: "button", onclick: label }, name));
      if (field) button.dataset.field = field;
    }
  }

  press(event) {
    const last = this.words.length - 1;
    const to = { ArrowLeft: this.cursor - 1, ArrowUp: this.cursor - 1, ArrowRight: this.cursor + 1, ArrowDown: this.cursor + 1, Home: 0, End: last }[event.key];
    if (to !== undefined) {
      this.select(event.shiftKey ? this.anchor ?? this.cursor : null, Math.max(0, Math.min(last, to)));
    } else if (event.key === "Enter" || event.key === " ") {
      this.select(this.anchor ?? this.cursor, this.cursor);
      this.part(".palette button").focus();
    } else if (event.key === "Escape") {
      this.select(null, this.cursor);
    } else {
      return;
    }
    event.preventDefault();
  }

  label(range, field, spans = spansOf(this.reference.item)) {
    return this.correct(relabelled(spans, this.words, range, field));
  }

  async correct(spans) {
    await this.actions.correct(this.reference, spans);
    this.draw();
    this.select(null, this.cursor);
  }

  drawTable() {
    const { item } = this.reference;
    const candidates = this.candidates ?? [];
    const fields = Object.keys(FIELDS).filter((field) => field in item.custom.fields || candidates.some((said) => said.field === field));
    this.part("tbody").replaceChildren(...fields.map((field) => {
      const own = item.custom.fields[field];
      const source = own && (own.parser === "user" ? "from you" : `from ${own.parser}, ${percent(own.confidence)} sure`);
      const opinions = Map.groupBy(candidates.filter((said) => said.field === field), (said) => said.text).values();
      return element("tr", {},
        element("th", { scope: "row" }, FIELDS[field]),
        element("td", {}, own ? shown(item[field] ?? item.custom[field]) : "none", element("small", {}, source ?? "")),
        element("td", {}, ...Array.from(opinions, (alike) => this.opinion(alike, own))));
    }));
  }

  opinion(alike, own) {
    const { field, span, text } = alike[0];
    const parsers = alike.map((said) => said.parser).join(", ");
    const wordsOf = ([start, end]) => this.words.filter((word) => word.start < end && word.end > start).map((word) => word.start).join();
    if (span && own ? wordsOf(span) === wordsOf(own.span) : !span && !own) return element("div", {}, `the same: ${parsers}`);
    const rest = spansOf(this.reference.item).filter((other) => other.field !== field);
    const use = () => (span ? this.label({ start: span[0], end: span[1] }, field, rest) : this.correct(rest));
    const button = element("button", { type: "button", onclick: use, ariaLabel: `Use the ${FIELDS[field]} of ${parsers}` }, "Use");
    return element("div", {}, `${span ? `“${text}”` : "none"}: ${parsers}`, button);
  }
}
