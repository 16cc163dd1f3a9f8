// Follows server-sent events. EventSource cannot send a token.
import { messageOf, send } from "./api.js";

const RETRY_MILLIS = 3000;

/**
 * @typedef {object} Listener
 * @property {(name: string, data: any) => void} event
 * @property {() => void} opened
 * @property {(reason: string) => void} broken it connects again by itself
 */

/**
 * Goes on until the signal ends it. A hidden page lets go of its connection, and resumes where it was.
 * @param {string} path @param {Record<string, string>} parameters @param {Listener} listener @param {AbortSignal} signal
 */
export async function follow(path, parameters, listener, signal) {
  let after = "";
  while (!signal.aborted) {
    const hiding = new AbortController();
    const either = AbortSignal.any([signal, hiding.signal]);
    if (!document.hidden) {
      document.addEventListener("visibilitychange", () => hiding.abort(), { signal: either });
      try {
        const response = await send(`${path}?${new URLSearchParams(after ? { ...parameters, after } : parameters)}`, {
          signal: either,
        });
        listener.opened();
        for await (const fields of events(response)) {
          after = fields.id ?? after;
          if (fields.event && !either.aborted) listener.event(fields.event, JSON.parse(fields.data));
        }
        throw new Error("the gateway closed the stream");
      } catch (failure) {
        if (!either.aborted)
          listener.broken(failure instanceof TypeError ? "the connection broke" : messageOf(failure));
      }
      hiding.abort();
    }
    await new Promise((resolve) => setTimeout(resolve, document.hidden ? 500 : RETRY_MILLIS));
  }
}

/** @param {Response} response @returns {AsyncGenerator<Record<string, string>>} */
export async function* events(response) {
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    const whole = (rest + read.value).split("\n\n");
    rest = whole.pop() ?? "";
    for (const lines of whole) {
      yield Object.fromEntries(
        lines.split("\n").map((line) => [line.slice(0, line.indexOf(":")), line.slice(line.indexOf(":") + 2)]),
      );
    }
  }
}
