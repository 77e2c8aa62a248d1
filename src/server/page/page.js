// The list of references, what is stored between visits, and the calls to the server.

import { Card, DOUBTFUL } from "./card.js";

const PAGE_LENGTH = 100;
const byId = (id) => document.getElementById(id);

function stored(key, fallback) {
  try {
    return JSON.parse(localStorage.getItem(`parsrec.1.${key}`)) ?? fallback;
  } catch {
    return fallback;
  }
}

function store(key, value) {
  try {
    localStorage.setItem(`parsrec.1.${key}`, JSON.stringify(value));
  } catch {
    announce(`The browser could not store the ${key}, so a reload would lose them. Download them first.`, true);
  }
}

/** Items of the label format, by their text. They outlive the list that they were made in. */
const storedCorrections = () => new Map(stored("corrections", []).map((label) => [label.text, label]));
let corrections = storedCorrections();
let references = [];
let waiting = [];

function announce(message, isError = false) {
  Object.assign(byId("status"), { textContent: message, className: isError ? "error" : "" });
}

/** Shows the error of an action that fails. */
const guarded = (action) => async (...given) => {
  try {
    return await action(...given);
  } catch (error) {
    announce(`That did not work: ${error.message}.`, true);
    byId("status").scrollIntoView({ block: "nearest" });
  }
};

async function parse(body, query = "") {
  const [isFile, token] = [body instanceof File, byId("token").value];
  const headers = { "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  if (token) headers.Authorization = `Bearer ${token}`;
  const reply = await fetch(`v1/parse${query}`, { method: "POST", headers, body: isFile ? body : JSON.stringify(body) });
  byId("token-row").hidden &&= reply.status !== 401;
  if (!reply.ok) throw new Error((await reply.json()).error);
  return reply;
}

/** Parses references as one list, with the user's corrections. */
function parseList(texts, options = {}) {
  return parse({ references: texts, list: true, corrections: texts.flatMap((text) => corrections.get(text) ?? []), ...options });
}

const texts = () => references.map(({ text }) => text);

const actions = {
  isCorrected: (text) => corrections.has(text),
  candidates: guarded(async (text) => {
    const [item] = await (await parse({ references: [text], mode: "accurate", explain: true })).json();
    return item.custom.candidates;
  }),
  correct: guarded(async (reference, spans) => {
    const { text, number } = reference;
    if (spans) corrections.set(text, { version: 1, text, spans });
    else corrections.delete(text);
    announce(`Reference ${number} is ${spans ? "saved as checked" : "as it was parsed"}.`);
    store("corrections", [...corrections.values()]);
    countCorrections();
    // With those above, since a dash stands for their authors.
    reference.item = (await (await parseList(texts().slice(Math.max(0, number - 20), number))).json()).at(-1);
  }),
};

function countCorrections() {
  Object.assign(byId("training"), { textContent: `Download corrections (${corrections.size})`, disabled: corrections.size === 0 });
}

function showMore() {
  byId("references").append(...waiting.splice(0, PAGE_LENGTH).map((reference) => new Card(reference, actions).root));
  byId("more").hidden = waiting.length === 0;
}

const sureness = ({ text, item }) => (corrections.has(text) ? 1 : item.custom.confidence);

function showAll() {
  waiting = byId("order").value === "doubt" ? references.toSorted((left, right) => sureness(left) - sureness(right)) : [...references];
  byId("results").hidden = references.length === 0 && corrections.size === 0;
  byId("references").replaceChildren();
  countCorrections();
  showMore();
}

/** `list` has the text and the page of each reference. */
async function open(list, items) {
  if (!items || list.some(({ text }) => corrections.has(text))) items = await (await parseList(list.map(({ text }) => text))).json();
  references = list.map((reference, at) => ({ ...reference, number: at + 1, item: items[at] }));
  const doubtful = references.filter((reference) => sureness(reference) < DOUBTFUL).length;
  announce(list.length ? `${list.length} reference${list.length > 1 ? "s" : ""}, ${doubtful} doubtful.` : "No references were found.");
  store("references", list);
  showAll();
}

const load = guarded(async (body, query) => {
  announce("Parsing…");
  const items = await (await parse(body, query)).json();
  await open(items.map(({ custom }) => ({ text: custom.raw, page: custom.page })), items);
  byId("results-heading").focus();
});

const loadFile = (file) => file && load(file, `?${new URLSearchParams({ name: file.name })}`);

function download(content, name) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(new Blob([content])), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function exported() {
  const { value, dataset } = byId("format").selectedOptions[0];
  const reply = await parseList(texts(), "style" in dataset ? { style: value } : { format: value });
  return [await reply.text(), `references.${dataset.extension ?? "txt"}`];
}

byId("input").onsubmit = (event) => {
  event.preventDefault();
  load({ text: byId("text").value });
};
byId("file").onchange = async ({ target }) => {
  await loadFile(target.files[0]);
  target.value = "";
};
for (const kind of ["dragover", "dragleave", "drop"]) {
  addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", kind === "dragover");
    if (kind === "drop") loadFile(event.dataTransfer.files[0]);
  });
}
byId("order").onchange = showAll;
byId("more").onclick = showMore;
byId("download").onclick = guarded(async () => download(...await exported()));
byId("copy").onclick = guarded(async () => {
  if (!navigator.clipboard) throw new Error("the browser allows copying only on localhost or over HTTPS; use Download");
  await navigator.clipboard.writeText((await exported())[0]);
  announce("Copied.");
});
byId("training").onclick = () =>
  download(Array.from(corrections.values(), (label) => `${JSON.stringify(label)}\n`).join(""), "corrections.labels.jsonl");
byId("forget").onclick = () => {
  if (corrections.size && !confirm(`Forget the list and ${corrections.size} corrections?`)) return;
  [corrections, references] = [new Map(), []];
  announce("Forgotten.");
  ["corrections", "references"].forEach((key) => store(key, []));
  showAll();
};

// Another tab has changed them.
addEventListener("storage", ({ key }) => {
  if (!key?.endsWith("corrections")) return;
  corrections = storedCorrections();
  countCorrections();
});

const restore = guarded(() => stored("references", []).length && open(stored("references", [])));
byId("token").onchange = restore;
showAll();
restore();
