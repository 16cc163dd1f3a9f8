// Chooses a preset, or two times.
import { now } from "./api.js";
import { fill, h, icon } from "./dom.js";
import { fieldTime, moment } from "./format.js";
import { menu } from "./menu.js";
import { change, spanOf, zoom } from "./view.js";

/** @param {Dashboard} dashboard @returns {Control} */
export function timeControl(dashboard) {
  /** @type {View} */
  let view;
  const label = h("span");
  const [from, to] = ["from", "to"].map((name) =>
    h("input", { type: "datetime-local", name, step: "1", required: true, input: () => to.setCustomValidity("") }),
  );
  const popup = menu(
    h("span", { class: "with-icon" }, icon("M8 1.8a6.2 6.2 0 1 0 0 12.4A6.2 6.2 0 0 0 8 1.8M8 4.5V8l2.5 1.5"), label),
    () => {
      const span = spanOf(view, now());
      from.value = fieldTime(span.from);
      to.value = fieldTime(span.to);
    },
  );
  const presets = dashboard.presets.map((range) =>
    h(
      "button",
      {
        type: "button",
        value: range,
        click: () => {
          popup.close();
          change({ range, from: null, to: null });
        },
      },
      range,
    ),
  );

  /** @param {SubmitEvent} event */
  function apply(event) {
    event.preventDefault();
    const [start, end] = [from, to].map((field) => new Date(field.value).getTime());
    if (start < end) {
      popup.close();
      zoom(start, end);
    } else {
      to.setCustomValidity("The end must be after the start.");
      to.reportValidity();
    }
  }

  popup.element.classList.add("range");
  popup.panel.classList.add("form");
  fill(
    popup.panel,
    h("div", { class: "presets", role: "group", "aria-label": "The last" }, ...presets),
    h(
      "form",
      { submit: apply },
      h("label", { class: "control" }, h("span", {}, "From"), from),
      h("label", { class: "control" }, h("span", {}, "To"), to),
      h("button", { type: "submit", class: "primary" }, "Apply"),
    ),
    h("p", { class: "muted" }, Intl.DateTimeFormat().resolvedOptions().timeZone),
  );
  return {
    element: popup.element,
    update(next) {
      view = next;
      label.textContent = view.fixed
        ? `${moment(view.fixed.from, "minutes")} – ${moment(view.fixed.to, "minutes")}`
        : `Last ${view.range}`;
      presets.forEach((button) =>
        button.setAttribute("aria-pressed", String(!view.fixed && button.value === view.range)),
      );
    },
  };
}
