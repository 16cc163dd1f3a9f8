// Keeps the viewer's token until the browser's tab is closed, and asks for one.
import { h } from "./dom.js";

const KEY = "tarn-token";
let token = "";
/** @type {Promise<void> | null} */
let asking = null;

try {
  token = sessionStorage.getItem(KEY) ?? "";
} catch {
  // Storage is switched off, so a token lasts until the page is loaded again.
}

export function currentToken() {
  return token;
}

/** @param {string} value */
export function keepToken(value) {
  token = value;
  try {
    sessionStorage.setItem(KEY, value);
  } catch {
    // As above.
  }
}

/** Resolves once there is another token to try. All who wait share one prompt. @param {string} refused @param {string} reason */
export function askForToken(refused, reason) {
  if (refused !== token) return Promise.resolve();
  asking ??= new Promise((resolve) => {
    const input = h("input", {
      type: "password",
      name: "token",
      autocomplete: "off",
      required: true,
      pattern: "\\s*[!-~]+\\s*",
      autofocus: true,
    });
    const dialog = h(
      "dialog",
      { class: "token", "aria-label": "Token", close: () => asking && dialog.isConnected && dialog.showModal() },
      h(
        "form",
        {
          submit: (event) => {
            event.preventDefault();
            keepToken(input.value.trim());
            asking = null;
            dialog.remove();
            resolve();
          },
        },
        h("h2", {}, "This gateway needs a token"),
        h("p", { class: "muted" }, "One with the scope read will do. It is kept until you close this tab."),
        refused !== "" && h("p", { class: "critical", role: "alert" }, `That token was refused: ${reason}`),
        h("label", { class: "control" }, h("span", {}, "Token"), input),
        h("button", { type: "submit", class: "primary" }, "Continue"),
      ),
    );
    document.body.append(dialog);
    dialog.showModal();
  });
  return asking;
}
