// Loads the dashboards, and shows the one that the URL names.
import { call, messageOf } from "./api.js";
import { fill, h } from "./dom.js";
import { Page } from "./page.js";
import { settings } from "./settings.js";
import { tabs } from "./tabs.js";
import { params, watch } from "./view.js";

const RETRY_MILLIS = 3000;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
const showTabs = tabs(byId("tabs"));
const showSettings = settings(byId("settings"));
/** @type {Dashboard[] | null} */
let dashboards = null;
/** @type {Page | null} */
let page = null;

/** @param {string} text */
function announce(text) {
  Object.assign(byId("banner"), { textContent: text, hidden: text === "" });
}

function show() {
  showSettings();
  if (!dashboards) return;
  const id = params().get("tab") ?? dashboards[0]?.id ?? "";
  const dashboard = dashboards.find((found) => found.id === id);
  showTabs(dashboards, id);
  document.title = dashboard ? `${dashboard.title} · Tarn` : "Tarn";
  if (!dashboard || page?.dashboard !== dashboard) {
    const hadFocus = byId("page").contains(document.activeElement);
    page?.close();
    page = dashboard ? new Page(dashboard, dashboards) : null;
    fill(
      byId("page"),
      page?.element ??
        h("p", { class: "placeholder" }, id ? `There is no dashboard "${id}".` : "Every dashboard is hidden."),
    );
    if (hadFocus) byId("page").focus();
    scrollTo(0, 0);
  }
  page?.update();
}

async function start() {
  try {
    const answer = await call("api/v1/dashboards", {});
    dashboards = answer.data;
    announce((answer.warnings ?? []).join("; "));
  } catch (failure) {
    announce(`The dashboards cannot be loaded: ${messageOf(failure)}`);
    setTimeout(start, RETRY_MILLIS);
  }
  show();
}

watch(show);
showSettings();
start();
