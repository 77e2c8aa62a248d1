// The list of references on the page, and the user's corrections.

import { postRequest } from "./api.js";
import { Card } from "./card.js";
import { byId } from "./dom.js";
import { DOUBTFUL_BELOW } from "./fields.js";
import { announce, showingErrors } from "./status.js";
import { storeList, storedList } from "./storage.js";

/** How many cards are shown at first, and by each "Show more". */
const CARDS_AT_A_TIME = 100;
/** How many references are parsed after a correction: the corrected one, and those above it. */
const REPARSED_REFERENCES = 20;

/** Items of the label format, by their text. They outlive the list that they were made in. */
let corrections = storedCorrections();
/** Each is `{ text, page, number, item }`. Numbers start at 1, and the item is CSL-JSON. */
let references = [];
/** The references that have no card yet, in the order in which they will get one. */
let notYetShown = [];

function storedCorrections() {
  return new Map(storedList("corrections").map((correction) => [correction.text, correction]));
}

/** Has the texts of `entries` parsed as one list, with the corrections. Gives the response. */
function postList(entries, options = {}) {
  const texts = entries.map((entry) => entry.text);
  const correctedTexts = texts.filter((text) => corrections.has(text));
  return postRequest({
    references: texts,
    list: true,
    corrections: correctedTexts.map((text) => corrections.get(text)),
    ...options,
  });
}

/** The CSL item of each of `entries`, with the corrections. */
async function parseList(entries) {
  const response = await postList(entries);
  return response.json();
}

/** What each parser says of each field of `text`. */
async function fetchCandidates(text) {
  const response = await postRequest({ references: [text], mode: "accurate", explain: true });
  const [item] = await response.json();
  return item.custom.candidates;
}

/**
 * Stores `spans` as the correction of `reference`, or removes it if they are null.
 *
 * Without a `type`, the one that the user chose before stays. If there is none, the server judges
 * the type from the spans.
 */
async function correct(reference, spans, type) {
  const { text, number } = reference;
  if (spans) {
    corrections.set(text, { version: 1, type: type ?? corrections.get(text)?.type, text, spans });
    announce(`Reference ${number} is saved as checked.`);
  } else {
    corrections.delete(text);
    announce(`Reference ${number} is as it was parsed.`);
  }
  storeList("corrections", [...corrections.values()]);
  showCorrectionCount();

  // The references above are sent too, since a dash stands for their authors.
  const start = Math.max(0, number - REPARSED_REFERENCES);
  const items = await parseList(references.slice(start, number));
  reference.item = items.at(-1);
}

const cardActions = {
  isCorrected: (text) => corrections.has(text),
  candidates: showingErrors(fetchCandidates),
  correct: showingErrors(correct),
};

function confidenceOf(reference) {
  return corrections.has(reference.text) ? 1 : reference.item.custom.confidence;
}

function showCorrectionCount() {
  byId("training").textContent = `Download corrections (${corrections.size})`;
  byId("training").disabled = corrections.size === 0;
}

/** Adds the next cards. */
export function showMore() {
  const cards = notYetShown
    .splice(0, CARDS_AT_A_TIME)
    .map((reference) => new Card(reference, cardActions));
  byId("references").append(...cards.map((card) => card.root));
  byId("more").hidden = notYetShown.length === 0;
}

/** Shows the list from its start, in the order that the user has chosen. */
export function showList() {
  notYetShown = [...references];
  if (byId("order").value === "doubt") {
    notYetShown.sort((left, right) => confidenceOf(left) - confidenceOf(right));
  }

  byId("results").hidden = references.length === 0 && corrections.size === 0;
  byId("references").replaceChildren();
  showCorrectionCount();
  showMore();
}

function summary() {
  if (references.length === 0) return "No references were found.";
  const noun = references.length === 1 ? "reference" : "references";
  const doubtful = references.filter((reference) => confidenceOf(reference) < DOUBTFUL_BELOW);
  return `${references.length} ${noun}, ${doubtful.length} doubtful.`;
}

/** Stores and shows a new list. Each entry is `{ text, page }`, and has one of the CSL `items`. */
function replaceList(entries, items) {
  references = entries.map((entry, index) => ({ ...entry, number: index + 1, item: items[index] }));
  announce(summary());
  storeList("references", entries);
  showList();
}

/** Shows CSL items that were parsed without the corrections. If any applies, parses them again. */
export async function openItems(items) {
  const entries = items.map(({ custom }) => ({ text: custom.raw, page: custom.page }));
  const hasCorrection = entries.some((entry) => corrections.has(entry.text));
  replaceList(entries, hasCorrection ? await parseList(entries) : items);
}

/** Shows the list of the last visit, if there is one. */
export async function restoreList() {
  const entries = storedList("references");
  if (entries.length > 0) replaceList(entries, await parseList(entries));
}

/** Takes over the corrections that another tab has stored. */
export function reloadCorrections() {
  corrections = storedCorrections();
  showCorrectionCount();
}

/** Forgets the list and the corrections. If there are corrections, asks the user first. */
export function forgetAll() {
  const question = `Forget the list and ${corrections.size} corrections?`;
  if (corrections.size > 0 && !confirm(question)) return;

  corrections = new Map();
  references = [];
  announce("Forgotten.");
  storeList("corrections", []);
  storeList("references", []);
  showList();
}

/** The corrected list as text. `options` has a `format` or a `style`. */
export async function exportList(options) {
  const response = await postList(references, options);
  return response.text();
}

/** The corrections as a file of the label format, which `parsrec train` reads. */
export function exportCorrections() {
  const lines = [...corrections.values()].map((correction) => `${JSON.stringify(correction)}\n`);
  return lines.join("");
}
