// The blocks of single values.
import { cell, linked, targetOf } from "./cells.js";
import { h, refill } from "./dom.js";
import { fillVariables } from "./view.js";

/** @param {Field} field @param {Cell | undefined} value @param {Row} row @param {Context} context */
function figure(field, value, row, context) {
  return h(
    "div",
    {},
    h("dt", {}, fillVariables(field.title, context.view())),
    h("dd", {}, linked(targetOf(field.link, row, context.dashboards), cell(value, field))),
  );
}

/** @type {Renderer} */
export function kpiStrip(block, frame, context) {
  const feeds = block.fields.map((field) => context.feed(field.dataset));
  const list = frame.body.appendChild(h("dl"));
  const draw = () => {
    const values = block.fields.map((field, i) => feeds[i].data?.figures[field.value]);
    frame.show(feeds, feeds.every((feed) => feed.data) && values.every((value) => value === undefined));
    refill(
      list,
      block.fields.map((field, i) => figure(field, values[i], {}, context)),
    );
  };
  new Set(feeds).forEach((feed) => feed.subscribe(draw));
  return {};
}

/** The first column is the heading. A fact that is not known is left out. @type {Renderer} */
export function hostIdentity(block, frame, context) {
  const feed = context.feed(block.dataset);
  const [name, ...facts] = block.fields;
  feed.subscribe(() => {
    const row = feed.data?.rows[0];
    frame.show([feed], !row);
    if (!row) return;
    refill(frame.body, [
      h("p", { class: "name" }, linked(targetOf(name.link, row, context.dashboards), cell(row[name.value], name))),
      h(
        "dl",
        {},
        ...facts
          .filter((field) => (row[field.value] ?? "") !== "")
          .map((field) => figure(field, row[field.value], row, context)),
      ),
    ]);
  });
  return {};
}
