// One reference on the page. Its text is only ever added as text nodes.

import { byId, element } from "./dom.js";
import { DOUBTFUL_BELOW, percent } from "./fields.js";
import { rangeOf, relabelled, spansOf } from "./spans.js";
import { tableRows } from "./table.js";
import { TYPE_NAMES } from "./types.js";
import { WordPicker } from "./words.js";

export class Card {
  /**
   * `reference` has its `number`, its CSL `item`, and perhaps a `page`. `actions` has
   * `correct(reference, spans, type)`, `candidates(text)` and `isCorrected(text)`.
   */
  constructor(reference, actions) {
    this.reference = reference;
    this.actions = actions;
    /** What each parser said. The server is asked when the table is first opened. */
    this.candidates = null;
    this.root = byId("card").content.firstElementChild.cloneNode(true);
    this.picker = new WordPicker(
      reference.item.custom.raw,
      this.part(".words"),
      this.part(".palette"),
      (range, field) => this.label(range, field),
    );

    const page = reference.page ? `, page ${reference.page}` : "";
    this.part("h3").textContent = `Reference ${reference.number}${page}`;
    this.part(".words").ariaLabel = `Words of reference ${reference.number}`;
    this.part(".type").ariaLabel = `Type of reference ${reference.number}`;
    this.part(".type").onchange = (event) => this.setType(event.target.value);
    this.part(".confirm").onclick = () =>
      this.correct(spansOf(reference.item), reference.item.type);
    this.part(".reset").onclick = () => this.correct(null);
    this.part(".parsers").ontoggle = () => this.loadCandidates();
    this.draw();
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  draw() {
    this.drawType();
    this.drawVerdict();
    this.picker.draw(this.reference.item);
    this.drawTable();
  }

  drawType() {
    const { type, custom } = this.reference.item;
    const options = Object.entries(TYPE_NAMES).map(([value, name]) => {
      const isDoubtful = value === type && custom["type-confidence"] < DOUBTFUL_BELOW;
      return element("option", { value }, isDoubtful ? `${name}?` : name);
    });
    const menu = this.part(".type");
    menu.replaceChildren(...options);
    menu.value = type;
    menu.hidden = Boolean(custom.error);
  }

  drawVerdict() {
    const { raw, confidence, error } = this.reference.item.custom;
    const isCorrected = this.actions.isCorrected(raw);
    const isDoubtful = !isCorrected && confidence < DOUBTFUL_BELOW;

    let verdict = `${percent(confidence)} sure`;
    if (isDoubtful) verdict = `Doubtful: ${verdict}`;
    if (isCorrected) verdict = "✓ Checked by you";

    this.root.classList.toggle("doubtful", isDoubtful);
    this.part(".verdict").textContent = error ?? verdict;
    this.part(".confirm").hidden = isCorrected || Boolean(error);
    this.part(".reset").hidden = !isCorrected;
  }

  drawTable() {
    const onUse = (candidate) => this.useCandidate(candidate);
    const rows = tableRows(this.reference.item, this.candidates ?? [], this.picker.words, onUse);
    this.part("tbody").replaceChildren(...rows);
  }

  async loadCandidates() {
    this.candidates ??= await this.actions.candidates(this.reference.item.custom.raw);
    this.drawTable();
  }

  /** Saves `type` with the fields as they are. The focus stays in the menu of types. */
  async setType(type) {
    await this.actions.correct(this.reference, spansOf(this.reference.item), type);
    this.draw();
  }

  /** Gives `range` the label `field`, or no label if that is null. */
  label(range, field) {
    const spans = spansOf(this.reference.item);
    this.correct(relabelled(spans, this.picker.words, range, field));
  }

  /** Replaces a field with what another parser said of it. */
  useCandidate({ field, span }) {
    const otherSpans = spansOf(this.reference.item).filter((other) => other.field !== field);
    if (span) {
      this.correct(relabelled(otherSpans, this.picker.words, rangeOf(span), field));
    } else {
      this.correct(otherSpans);
    }
  }

  /** Saves `spans` as the user's correction, or removes the correction if they are null. */
  async correct(spans, type) {
    await this.actions.correct(this.reference, spans, type);
    this.draw();
    this.picker.clearSelection();
  }
}
