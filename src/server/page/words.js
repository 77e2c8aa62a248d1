// A card's text with its fields marked, in which the user selects words and gives them a field.

import { element } from "./dom.js";
import { BUTTON_FIELDS, DOUBTFUL_BELOW, FIELD_NAMES, MENU_FIELDS } from "./fields.js";
import { overlap, piecesOf, spansOf } from "./spans.js";

const NO_FIELD = "no field";
/** The words under a field's name are this many characters longer than the name, if they can be. */
const LEAD_MARGIN_CHARACTERS = 5;

/** The marked text of one field. The field's name stands over its first words, the "lead". */
class FieldMark {
  constructor(span, confidence) {
    const isDoubtful = confidence < DOUBTFUL_BELOW;
    this.span = span;
    this.name = FIELD_NAMES[span.field] + (isDoubtful ? "?" : "");

    this.leadText = element("span", {});
    const lead = element("span", { className: "lead" }, this.leadText);
    lead.dataset.name = this.name;
    this.root = element("span", { className: isDoubtful ? "field doubtful" : "field" }, lead);
    this.root.dataset.field = span.field;
  }

  append(node) {
    // The words under the name stay together, so that the name leaves no gap between them.
    const leadLength = this.name.length + LEAD_MARGIN_CHARACTERS;
    const isLeadFull = this.leadText.textContent.length >= leadLength;
    const parent = isLeadFull ? this.root : this.leadText;
    parent.append(node);
  }
}

export class WordPicker {
  /**
   * Shows `text` in the element `listbox`, and the buttons of the fields in `palette`.
   * `onLabel(range, field)` is called when the user picks a field, which is null for "no field".
   */
  constructor(text, listbox, palette, onLabel) {
    this.pieces = piecesOf(text);
    this.words = this.pieces.filter((piece) => piece.isWord);
    this.listbox = listbox;
    this.palette = palette;
    this.onLabel = onLabel;
    /** The element of each word. */
    this.options = [];
    /** The index of the word where the selection began, or null if nothing is selected. */
    this.anchor = null;
    /** The index of the word that has the focus, which is the other end of the selection. */
    this.cursor = 0;

    listbox.addEventListener("keydown", (event) => this.onKey(event));
    palette.addEventListener("keydown", (event) => {
      if (event.key === "Escape") this.clearSelection();
    });
  }

  /** Draws the text with the fields of the CSL `item`. */
  draw(item) {
    const spans = spansOf(item);
    this.listbox.replaceChildren();
    this.options = [];

    let mark = null;
    for (const piece of this.pieces) {
      const span = spans.find((span) => overlap(piece, span));
      const node = piece.isWord ? this.addOption(piece, span) : piece.text;
      if (!span) {
        this.listbox.append(node);
        mark = null;
        continue;
      }
      if (span !== mark?.span) {
        mark = new FieldMark(span, item.custom.fields[span.field].confidence);
        this.listbox.append(mark.root);
      }
      mark.append(node);
    }
    this.drawSelection();
  }

  /** Makes the element of the next word, which is in `span` unless that is undefined. */
  addOption(word, span) {
    const index = this.options.length;
    const fieldName = span ? FIELD_NAMES[span.field] : NO_FIELD;
    const option = element("span", { role: "option" }, word.text);
    option.ariaLabel = `${word.text}, ${fieldName}`;
    option.onclick = (event) => this.onClick(event, index);
    this.options.push(option);
    return option;
  }

  drawSelection() {
    const selection = this.selection();
    for (const [index, option] of this.options.entries()) {
      const isSelected = selection !== null && index >= selection.first && index <= selection.last;
      option.ariaSelected = String(isSelected);
      option.tabIndex = index === this.cursor ? 0 : -1;
    }

    this.palette.hidden = selection === null;
    // Most cards are never corrected, so the buttons are made on first use.
    if (selection !== null && !this.palette.firstChild) this.fillPalette();
  }

  fillPalette() {
    this.palette.append(...this.fieldButtons(BUTTON_FIELDS));
    this.palette.append(this.paletteButton(NO_FIELD, null));

    const menu = element("details", {}, element("summary", {}, "More fields"));
    for (const [heading, names] of Object.entries(MENU_FIELDS)) {
      const label = element("small", {}, heading);
      menu.append(element("div", { className: "row" }, label, ...this.fieldButtons(names)));
    }
    this.palette.append(menu);
  }

  fieldButtons(names) {
    return Object.entries(names).map(([field, name]) => {
      const button = this.paletteButton(name, field);
      button.dataset.field = field;
      return button;
    });
  }

  paletteButton(name, field) {
    const button = element("button", { type: "button" }, name);
    button.onclick = () => {
      const { first, last } = this.selection();
      this.onLabel({ start: this.words[first].start, end: this.words[last].end }, field);
    };
    return button;
  }

  /** The indices of the first and the last selected word, or null. */
  selection() {
    if (this.anchor === null) return null;
    return { first: Math.min(this.anchor, this.cursor), last: Math.max(this.anchor, this.cursor) };
  }

  select(anchor, cursor) {
    this.anchor = anchor;
    this.cursor = cursor;
    this.drawSelection();
    this.options[cursor]?.focus();
  }

  clearSelection() {
    this.select(null, this.cursor);
  }

  onClick(event, index) {
    const isOneWordSelected = this.anchor === this.cursor;
    // A second click extends the selection even without Shift, so that a finger can do it too.
    const extendsSelection = isOneWordSelected || (event.shiftKey && this.anchor !== null);

    if (isOneWordSelected && index === this.anchor) {
      this.clearSelection();
    } else if (extendsSelection) {
      this.select(this.anchor, index);
    } else {
      this.select(index, index);
    }
  }

  onKey(event) {
    switch (event.key) {
      case "ArrowLeft":
      case "ArrowUp":
        this.moveCursor(event, this.cursor - 1);
        break;
      case "ArrowRight":
      case "ArrowDown":
        this.moveCursor(event, this.cursor + 1);
        break;
      case "Home":
        this.moveCursor(event, 0);
        break;
      case "End":
        this.moveCursor(event, this.words.length - 1);
        break;
      case "Enter":
      case " ":
        this.select(this.anchor ?? this.cursor, this.cursor);
        this.palette.querySelector("button").focus();
        break;
      case "Escape":
        this.clearSelection();
        break;
      default:
        return;
    }
    event.preventDefault();
  }

  /** Moves to the word nearest to `index`. With Shift, the words on the way are selected. */
  moveCursor(event, index) {
    const anchor = event.shiftKey ? (this.anchor ?? this.cursor) : null;
    const cursor = Math.max(0, Math.min(this.words.length - 1, index));
    this.select(anchor, cursor);
  }
}
