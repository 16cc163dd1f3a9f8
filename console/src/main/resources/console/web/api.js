// Calls the gateway. Paths are relative, so that the console works below a proxy's prefix too.
import { askForToken, currentToken } from "./token.js";
import { params } from "./view.js";

/** A browser opens six connections to a server, and live streams need theirs. */
const MAX_RUNNING = 4;

let running = 0;
/** @type {(() => void)[]} */
const waiting = [];
let clockError = 0;

/** By the gateway's clock. */
export function now() {
  return Date.now() + clockError;
}

/** @param {unknown} failure */
export function messageOf(failure) {
  return failure instanceof Error ? failure.message : String(failure);
}

/** The answer's JSON. It throws what went wrong, in words for people. @param {string} path @param {Record<string, string>} parameters @param {AbortSignal} [signal] @returns {Promise<any>} */
export async function call(path, parameters, signal) {
  if (running < MAX_RUNNING) running++;
  else await new Promise((resolve) => waiting.push(() => resolve(null)));
  try {
    return await (await send(path, { method: "POST", body: new URLSearchParams(parameters), signal })).json();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}

/** A response that is a success. It asks for tokens until one is taken. @param {string} path @param {RequestInit} request @returns {Promise<Response>} */
export async function send(path, request) {
  for (;;) {
    const token = currentToken();
    const tenant = params().get("tenant");
    const headers = {
      ...(token ? { Authorization: `Bearer ${token}` } : {}),
      ...(tenant ? { "X-Scope-OrgID": encodeURIComponent(tenant).replaceAll("%2A", "*") } : {}),
    };
    const response = await fetch(path, { ...request, headers, cache: "no-store" }).catch((failure) => {
      throw request.signal?.aborted ? failure : new Error("the gateway does not answer");
    });
    if (response.ok) {
      noteClock(response);
      return response;
    }
    const reason = await reasonOf(response);
    if (response.status !== 401 && !(response.status === 403 && reason.includes("the scope"))) throw new Error(reason);
    await askForToken(token, reason);
  }
}

/** The header has whole seconds, and may be from before a slow query, so only a gross error is corrected. @param {Response} response */
function noteClock(response) {
  if (!new URL(response.url).pathname.endsWith("/dashboards")) return;
  const error = Date.parse(response.headers.get("Date") ?? "") + 1000 - Date.now();
  clockError = Math.abs(error) > 5000 ? error : 0;
}

/** @param {Response} response @returns {Promise<string>} */
async function reasonOf(response) {
  const type = response.headers.get("Content-Type") ?? "";
  const text = type.startsWith("application/json")
    ? (await response.json()).error
    : type.startsWith("text/plain") && (await response.text()).trim();
  return text || `the server answered ${response.status}`;
}
