// The calls to the server's `/v1/parse`.

import { byId } from "./dom.js";

const UNAUTHORIZED = 401;

/** Gives the server's response, or throws its message. */
async function post(url, contentType, body) {
  const headers = { "Content-Type": contentType };
  const token = byId("token").value;
  if (token) headers.Authorization = `Bearer ${token}`;

  const response = await fetch(url, { method: "POST", headers, body });
  if (response.status === UNAUTHORIZED) byId("token-row").hidden = false;
  if (!response.ok) {
    const refusal = await response.json();
    throw new Error(refusal.error);
  }
  return response;
}

/** Sends a request that has `text` or `references`, and any options. Gives the response. */
export function postRequest(request) {
  return post("v1/parse", "application/json", JSON.stringify(request));
}

/** Sends a file, whose name tells the server its format. Gives the response. */
export function postFile(file) {
  const query = new URLSearchParams({ name: file.name });
  return post(`v1/parse?${query}`, "application/octet-stream", file);
}
