// The card around a block, which shows its state.
import { fill, h } from "./dom.js";
import { stateOf } from "./feed.js";
import { clock } from "./format.js";
import { fillVariables } from "./view.js";

/** @typedef {import("./feed.js").Feed<any>} Feed */

export class Frame {
  body = h("div", { class: "body" });
  tools = h("div", { class: "tools" });
  #title = h("h2");
  #note = h("p", { class: "note", role: "status" });
  #placeholder = h("div", { class: "placeholder" });
  #block;
  #said = "";

  /** @param {Pick<Block, "id" | "type" | "title" | "description" | "width" | "empty">} block */
  constructor(block) {
    this.#block = block;
    this.element = h(
      "section",
      {
        class: `block ${block.type}`,
        "data-block": block.id,
        "data-state": "loading",
        "data-narrow": block.width <= 6,
      },
      h(
        "header",
        {},
        block.title !== "" && this.#title,
        block.description !== "" && h("p", { class: "muted" }, block.description),
        this.tools,
      ),
      this.#note,
      this.#placeholder,
      this.body,
    );
    this.element.style.setProperty("--width", String(block.width));
    this.#title.textContent = block.title;
  }

  /** @param {View} view */
  retitle(view) {
    this.#title.textContent = fillVariables(this.#block.title, view);
    this.element.setAttribute("aria-label", this.#title.textContent || this.#block.id);
  }

  /** @param {Feed[]} feeds @param {boolean} isEmpty @param {{ empty?: string, cuts?: string[] }} [more] what to say if it is empty, and what the block itself leaves out */
  show(feeds, isEmpty, { empty = "No data in this range.", cuts = [] } = {}) {
    const found = stateOf(feeds, isEmpty);
    const state = found === "ready" && cuts.length ? "partial" : found;
    const failures = [...new Set(feeds.map((feed) => feed.failure).filter(Boolean))];
    const warnings = [...new Set([...failures, ...feeds.flatMap((feed) => feed.warnings), ...cuts])];
    const hasData = feeds.some((feed) => feed.data !== null);
    this.element.dataset.state = state;
    this.element.setAttribute("aria-busy", String(feeds.some((feed) => feed.busy)));
    this.body.hidden = !hasData || isEmpty;
    this.#placeholder.hidden = !this.body.hidden || state === "error";
    this.#placeholder.textContent = hasData ? this.#block.empty || empty : "Loading…";

    const oldest = Math.min(...feeds.filter((feed) => feed.data !== null).map((feed) => feed.asOf));
    if (state === "error") this.#say("Failed", failures.join("; "));
    else if (state === "stale")
      this.#say("Stale", `This is from ${clock(oldest, "seconds")}, since ${failures.join("; ")}`);
    else if (state === "partial") this.#say("Partial", warnings.join("; "));
    else this.#say("", "");
  }

  /** A screen reader repeats whatever is put here, so only a change is. @param {string} word @param {string} text */
  #say(word, text) {
    if (this.#said === word + text) return;
    this.#said = word + text;
    fill(this.#note, word !== "" && h("strong", {}, word), word !== "" && ` ${text}`);
  }
}
