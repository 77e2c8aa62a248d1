// The page's entry point: connects its controls to the list of references.

import { postFile, postRequest } from "./api.js";
import { byId, element } from "./dom.js";
import {
  exportCorrections,
  exportList,
  forgetAll,
  openItems,
  reloadCorrections,
  restoreList,
  showList,
  showMore,
} from "./list.js";
import { announce, showingErrors } from "./status.js";

/** How long the content of a download is kept, so that the browser has time to save it. */
const DOWNLOAD_LIFETIME_MS = 60_000;

/** Shows the references in the response that `send()` gives. */
const load = showingErrors(async (send) => {
  announce("Parsing…");
  const response = await send();
  await openItems(await response.json());
  byId("results-heading").focus();
});

async function loadFile(file) {
  if (file) await load(() => postFile(file));
}

function onSubmit(event) {
  event.preventDefault();
  load(() => postRequest({ text: byId("text").value }));
}

async function onFileChosen() {
  await loadFile(byId("file").files[0]);
  // Otherwise choosing the same file again would be no change.
  byId("file").value = "";
}

function onDrag(event) {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.toggle("dropping", event.type === "dragover");
  if (event.type === "drop") loadFile(event.dataTransfer.files[0]);
}

/** The browser sends this event only when another tab has changed what is stored. */
function onStorage(event) {
  if (event.key?.endsWith("corrections")) reloadCorrections();
}

/** The format or style that the user has chosen: the request's options, and a file's extension. */
function chosenFormat() {
  const { value, dataset } = byId("format").selectedOptions[0];
  const options = "style" in dataset ? { style: value } : { format: value };
  return { options, extension: dataset.extension ?? "txt" };
}

function download(content, fileName) {
  const url = URL.createObjectURL(new Blob([content]));
  element("a", { href: url, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(url), DOWNLOAD_LIFETIME_MS);
}

async function downloadList() {
  const { options, extension } = chosenFormat();
  download(await exportList(options), `references.${extension}`);
}

async function copyList() {
  if (!navigator.clipboard) {
    throw new Error("the browser allows copying only on localhost or over HTTPS; use Download");
  }
  const text = await exportList(chosenFormat().options);
  await navigator.clipboard.writeText(text);
  announce("Copied.");
}

const restore = showingErrors(restoreList);

byId("input").onsubmit = onSubmit;
byId("file").onchange = onFileChosen;
byId("token").onchange = restore;
byId("order").onchange = showList;
byId("more").onclick = showMore;
byId("copy").onclick = showingErrors(copyList);
byId("download").onclick = showingErrors(downloadList);
byId("training").onclick = () => download(exportCorrections(), "corrections.labels.jsonl");
byId("forget").onclick = forgetAll;
addEventListener("dragover", onDrag);
addEventListener("dragleave", onDrag);
addEventListener("drop", onDrag);
addEventListener("storage", onStorage);

showList();
restore();
