// The lists that the browser keeps between visits: "references" and "corrections".

import { announceError } from "./status.js";

const KEY_PREFIX = "parsrec.1.";

/** The list is empty if none is stored, or if the browser cannot read it. */
export function storedList(name) {
  try {
    return JSON.parse(localStorage.getItem(KEY_PREFIX + name)) ?? [];
  } catch {
    return [];
  }
}

export function storeList(name, list) {
  try {
    localStorage.setItem(KEY_PREFIX + name, JSON.stringify(list));
  } catch {
    announceError(
      `The browser could not store the ${name}, so a reload would lose them. Download them first.`,
    );
  }
}
