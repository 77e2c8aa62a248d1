// The line that tells the user what has happened.

import { byId } from "./dom.js";

export function announce(message) {
  byId("status").textContent = message;
  byId("status").className = "";
}

export function announceError(message) {
  byId("status").textContent = message;
  byId("status").className = "error";
}

/** Wraps `action`, so that its error is shown and not thrown. It then gives `undefined`. */
export function showingErrors(action) {
  return async (...parameters) => {
    try {
      return await action(...parameters);
    } catch (error) {
      announceError(`That did not work: ${error.message}.`);
      byId("status").scrollIntoView({ block: "nearest" });
    }
  };
}
