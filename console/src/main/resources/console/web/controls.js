// The controls above a dashboard. Each writes to the URL, and shows what the URL says.
import { call } from "./api.js";
import { h, icon } from "./dom.js";
import { timeControl } from "./time-control.js";
import { change, isShown, timeParams } from "./view.js";
import { dropdown, matching, segments, suggestions } from "./widgets.js";

/** @param {Dashboard} dashboard @param {Variable} variable @param {View} view @param {AbortSignal} [signal] @returns {Promise<string[]>} */
export async function optionsOf(dashboard, variable, view, signal) {
  return (await call(`api/v1/dashboards/${dashboard.id}/variables/${variable.id}`, timeParams(view), signal)).data;
}

/** @param {Variable} variable @param {string} value */
function choose(variable, value) {
  change({ [variable.id]: value === "" && variable.default === "" ? null : value });
}

/** @param {Variable} variable @returns {Control} */
function listControl(variable) {
  /** @type {[string, string][]} */
  const choices = variable.options.map((option) => [option, option]);
  const select = dropdown(variable.id, variable.required ? choices : [["", "All"], ...choices], (value) =>
    choose(variable, value),
  );
  return {
    element: h("label", { class: "control" }, h("span", {}, variable.title), select),
    update: (view) => (select.value = view.variables[variable.id]),
  };
}

/** Any text will do, since the list has only what was seen in the range. @param {Dashboard} dashboard @param {Variable} variable @returns {Control} */
function textControl(dashboard, variable) {
  /** @type {View} */
  let view;
  /** @type {string[]} */
  let options = [];
  const input = h("input", {
    name: variable.id,
    class: variable.kind,
    placeholder: variable.required ? "" : "All",
    maxlength: "1000",
  });
  const commit = () => input.value !== view.variables[variable.id] && choose(variable, input.value);
  const element = h("div", { class: "menu" }, h("label", { class: "control" }, h("span", {}, variable.title), input));
  input.addEventListener("change", commit);

  if (variable.kind !== "text") {
    const offered = suggestions(input, (option) => {
      input.value = option;
      commit();
    });
    const offer = () => {
      const typed = input.value === view.variables[variable.id] ? "" : input.value;
      offered.show(
        [...(typed === "" && !variable.required ? [""] : []), ...matching(options, typed)],
        (option) => option || "All",
      );
    };
    input.addEventListener("focus", async () => {
      input.select();
      offer();
      options = await optionsOf(dashboard, variable, view).catch(() => options);
      offer();
    });
    input.addEventListener("click", offer);
    input.addEventListener("input", offer);
    input.addEventListener("keydown", (event) => {
      if (offered.onKey(event)) return;
      if (event.key === "ArrowDown") offer();
      else if (event.key === "Enter") offered.show([]);
    });
    element.append(offered.list);
  }
  return {
    element,
    update(next) {
      view = next;
      input.value = view.variables[variable.id];
    },
  };
}

/** @param {Dashboard} dashboard @param {() => void} refreshNow @returns {Control} */
function refreshControl(dashboard, refreshNow) {
  /** @param {string} value @returns {[string, string]} */
  const choice = (value) => [value, value === "off" ? "Off" : value === "live" ? "Live" : value];
  const select = dropdown("refresh", ["off", "live", "5s", "15s", "30s", "1m", "5m"].map(choice), (refresh) =>
    change({ refresh: refresh === dashboard.refresh ? null : refresh }),
  );
  select.setAttribute("aria-label", "How often to refresh");
  const button = h(
    "button",
    { type: "button", "aria-label": "Refresh now", title: "Refresh now", click: refreshNow },
    icon("M13.5 8a5.5 5.5 0 1 1-1.8-4.1M12.2 1.2v3h-3"),
  );
  return {
    element: h("div", { class: "refresh" }, button, select),
    update(view) {
      if (![...select.options].some((option) => option.value === view.refresh))
        select.append(h("option", {}, view.refresh));
      select.value = view.refresh;
    },
  };
}

/** @param {Dashboard} dashboard @param {() => void} refreshNow @returns {Control} */
export function controls(dashboard, refreshNow) {
  const modes = segments(
    "Mode",
    dashboard.modes.map((mode) => [mode.id, mode.title]),
    (mode) => change({ mode }),
  );
  const variables = dashboard.variables.map((variable) =>
    variable.options.length ? listControl(variable) : textControl(dashboard, variable),
  );
  const times = [...(dashboard.range ? [timeControl(dashboard)] : []), refreshControl(dashboard, refreshNow)];
  return {
    element: h(
      "div",
      { class: "controls" },
      dashboard.modes.length > 1 && modes.element,
      ...variables.map((control) => control.element),
      h("div", { class: "times" }, ...times.map((control) => control.element)),
    ),
    update(view) {
      modes.select(view.mode);
      [...variables, ...times].forEach((control) => control.update(view));
      variables.forEach((control, i) => (control.element.hidden = !isShown(dashboard.variables[i], view)));
    },
  };
}
