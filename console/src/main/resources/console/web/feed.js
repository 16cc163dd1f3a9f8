// The latest answer to one question, and how far it can be trusted.
import { messageOf } from "./api.js";

/** @template T */
export class Feed {
  /** @type {T | null} */
  data = null;
  /** @type {string[]} */
  warnings = [];
  /** Why the last try failed. Any data is then from before. */
  failure = "";
  asOf = 0;
  #question = "";
  /** @type {AbortController | null} */
  #running = null;
  /** @type {(() => void) | null} */
  #again = null;
  /** @type {(() => void)[]} */
  #listeners = [];

  /** @param {() => void} listener */
  subscribe(listener) {
    this.#listeners.push(listener);
  }

  get busy() {
    return this.#running !== null;
  }

  /**
   * Another question drops the answer to the last. The same one is asked again only for a refresh, and never twice at once.
   * @param {unknown} question @param {boolean} refresh @param {(signal: AbortSignal) => Promise<{ data: T, warnings?: string[] }>} ask
   */
  load(question, refresh, ask) {
    const text = JSON.stringify(question);
    if (text !== this.#question) {
      this.reset();
      this.#question = text;
    } else if (!refresh) {
      return;
    } else if (this.#running) {
      this.#again = () => this.load(question, true, ask);
      return;
    }
    const running = (this.#running = new AbortController());
    this.#tell();
    /** @param {() => void} take */
    const settle = (take) => {
      if (running.signal.aborted) return;
      const again = this.#again;
      this.#running = this.#again = null;
      take();
      again?.();
    };
    ask(running.signal).then(
      (answer) => settle(() => this.set(answer.data, answer.warnings ?? [])),
      (failure) => settle(() => this.fail(messageOf(failure))),
    );
  }

  /** @param {T} data @param {string[]} warnings */
  set(data, warnings) {
    Object.assign(this, { data, warnings, failure: "", asOf: Date.now() });
    this.#tell();
  }

  /** @param {string} reason */
  fail(reason) {
    this.failure = reason;
    this.#tell();
  }

  reset() {
    this.#running?.abort();
    this.#running = this.#again = null;
    this.#question = "";
    Object.assign(this, { data: null, warnings: [], failure: "" });
  }

  #tell() {
    this.#listeners.forEach((listener) => listener());
  }
}

/** @param {Feed<any>[]} feeds @param {boolean} isEmpty @returns {BlockState} */
export function stateOf(feeds, isEmpty) {
  const failed = feeds.filter((feed) => feed.failure);
  if (feeds.every((feed) => feed.data === null)) return failed.length === feeds.length ? "error" : "loading";
  if (failed.some((feed) => feed.data !== null)) return "stale";
  if (failed.length || feeds.some((feed) => feed.warnings.length)) return "partial";
  if (feeds.some((feed) => feed.data === null)) return "loading";
  return isEmpty ? "empty" : "ready";
}
