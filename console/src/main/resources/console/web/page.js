// One dashboard on the screen: its controls, its blocks, and the datasets that they share.
import { call } from "./api.js";
import { controls, optionsOf } from "./controls.js";
import { fill, h } from "./dom.js";
import { Feed } from "./feed.js";
import { Frame } from "./frame.js";
import { concerns, keepFresh } from "./refresher.js";
import { RENDERERS } from "./registry.js";
import { change, isShown, params, timeParams, viewOf } from "./view.js";

export class Page {
  #grid = h("div", { class: "grid" });
  #pulse = h("span", { class: "pulse", role: "status" });
  /** @type {Map<string, Feed<Answer>>} */
  #feeds = new Map();
  /** @type {{ block: Block, frame: Frame, part: Part }[]} */
  #blocks = [];
  /** The options of a variable that needs a value and has none. @type {Feed<string[]>} */
  #choices = new Feed();
  #layout = { key: "", end: new AbortController() };
  #timing = { key: "", end: new AbortController() };
  #controls;
  #all;
  #view;

  /** @param {Dashboard} dashboard @param {Dashboard[]} all */
  constructor(dashboard, all) {
    this.dashboard = dashboard;
    this.#all = all;
    this.#view = viewOf(dashboard, params());
    this.#controls = controls(dashboard, () => this.#refresh("asked", null));
    this.element = h(
      "div",
      { "data-dashboard": dashboard.id },
      h(
        "div",
        { class: "intro" },
        h("h1", {}, dashboard.title),
        this.#pulse,
        h("p", { class: "muted" }, dashboard.description),
      ),
      this.#controls.element,
      this.#grid,
    );
  }

  /** Follows the URL. */
  update() {
    const view = (this.#view = viewOf(this.dashboard, params()));
    const unset = this.#unset();
    this.#controls.update(view);
    renew(this.#layout, [view.mode, unset?.id], (signal) =>
      unset ? this.#awaitChoice(unset, signal) : this.#build(signal),
    );
    renew(this.#timing, [view.refresh, view.tenant], (signal) =>
      keepFresh(
        view,
        (changed) => this.#refresh("due", changed),
        (state, reason) =>
          Object.assign(this.#pulse, { textContent: state, title: reason, className: `pulse ${state}` }),
        signal,
      ),
    );
    this.#blocks.forEach(({ frame }) => frame.retitle(view));
    this.#refresh("view", null);
  }

  close() {
    this.#layout.end.abort();
    this.#timing.end.abort();
  }

  #unset() {
    return this.dashboard.variables.find((variable) => variable.required && this.#view.variables[variable.id] === "");
  }

  /** Takes the first option that there is. @param {Variable} variable @param {AbortSignal} signal */
  #awaitChoice(variable, signal) {
    const frame = new Frame({ id: "choice", type: "table", title: "", description: "", width: 12, empty: "" });
    const choices = (this.#choices = new Feed());
    choices.subscribe(() => {
      frame.show([choices], true, { empty: `Enter a value for ${variable.title}. None was seen in this range.` });
      if (choices.data?.length) change({ [variable.id]: choices.data[0] }, true);
    });
    signal.addEventListener("abort", () => choices.reset());
    this.#blocks = [];
    fill(this.#grid, frame.element);
  }

  /** @param {AbortSignal} signal */
  #build(signal) {
    const feeds = this.#feeds;
    signal.addEventListener("abort", () => {
      feeds.forEach((feed) => feed.reset());
      feeds.clear();
    });
    /** @type {Context} */
    const context = {
      dashboard: this.dashboard,
      dashboards: this.#all,
      signal,
      view: () => this.#view,
      feed: (id) => /** @type {Feed<Answer>} */ (feeds.get(id) ?? feeds.set(id, new Feed()).get(id)),
    };
    this.#blocks = this.dashboard.blocks
      .filter((block) => isShown(block, this.#view))
      .map((block) => ({
        ...block,
        fields: block.fields.filter((field) => isShown(field, this.#view)),
        had: block.fields.length,
      }))
      .filter((block) => block.fields.length > 0 || block.had === 0)
      .map((block) => {
        const frame = new Frame(block);
        return { block, frame, part: RENDERERS[block.type](block, frame, context) };
      });
    fill(this.#grid, ...this.#blocks.map(({ frame }) => frame.element));
  }

  /** @param {Cause} cause @param {Change | null} changed */
  #refresh(cause, changed) {
    const view = this.#view;
    const unset = this.#unset();
    if (unset) {
      this.#choices.load([timeParams(view), view.tenant], cause !== "view", async (signal) => ({
        data: await optionsOf(this.dashboard, unset, view, signal),
      }));
      return;
    }
    /** @param {string} id */
    const isDue = (id) => changed === null || concerns(this.dashboard, id, view, changed);
    const parameters = { ...view.variables, ...timeParams(view) };
    for (const [id, feed] of this.#feeds) {
      if (isDue(id))
        feed.load([parameters, view.tenant], cause !== "view", (signal) =>
          call(`api/v1/dashboards/${this.dashboard.id}/datasets/${id}`, parameters, signal),
        );
    }
    this.#blocks.forEach(({ block, part }) => isDue(block.dataset) && part.update?.(cause));
  }
}

/** Ends what was begun for another key, and begins anew. @param {{ key: string, end: AbortController }} work @param {unknown[]} key @param {(signal: AbortSignal) => void} begin */
function renew(work, key, begin) {
  if (work.key === JSON.stringify(key)) return;
  work.end.abort();
  Object.assign(work, { key: JSON.stringify(key), end: new AbortController() });
  begin(work.end.signal);
}
