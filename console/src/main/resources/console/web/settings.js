// The viewer's theme, tenant and token.
import { fill, h, icon } from "./dom.js";
import { menu } from "./menu.js";
import { currentToken, keepToken } from "./token.js";
import { change, params } from "./view.js";
import { segments } from "./widgets.js";

/** @param {string} theme */
function setTheme(theme) {
  document.documentElement.dataset.theme = theme;
  dispatchEvent(new Event("themechange"));
  try {
    localStorage.setItem("tarn-theme", theme);
  } catch {
    // Storage is switched off, so it lasts until the page is loaded again.
  }
}

/** @param {HTMLElement} place */
export function settings(place) {
  const themes = segments(
    "Theme",
    [
      ["system", "System"],
      ["light", "Light"],
      ["dark", "Dark"],
    ],
    (theme) => {
      setTheme(theme);
      themes.select(theme);
    },
  );
  const tenant = h("input", {
    name: "tenant",
    placeholder: "default, or the token's",
    autocapitalize: "off",
    change: () => change({ tenant: tenant.value.trim() || null }),
  });
  const forget = h(
    "button",
    {
      type: "button",
      click: () => {
        keepToken("");
        location.reload();
      },
    },
    "Forget the token",
  );
  const name = h("span", { class: "tenant" });
  const popup = menu(h("span", { class: "with-icon" }, name, icon("M2 4.5h12M2 11.5h12M6 2.5v4M10.5 9.5v4")), () => {
    themes.select(document.documentElement.dataset.theme ?? "system");
    forget.hidden = currentToken() === "";
  });
  popup.button.setAttribute("aria-label", "Settings");
  popup.panel.classList.add("form");
  fill(
    popup.panel,
    themes.element,
    h("label", { class: "control" }, h("span", {}, "Tenant"), tenant),
    forget,
    h(
      "p",
      { class: "muted" },
      `Times are in ${Intl.DateTimeFormat().resolvedOptions().timeZone}. This address is also a Prometheus or Loki data source for Grafana.`,
    ),
  );
  place.append(popup.element);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => dispatchEvent(new Event("themechange")));
  return () => {
    tenant.value = name.textContent = params().get("tenant") ?? "";
  };
}
