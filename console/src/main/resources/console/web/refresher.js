// Says when a dashboard should be read again: by the clock, or as the gateway reports new data.
import { parseDuration } from "./format.js";
import { follow } from "./stream.js";

/** The stream names no derived metric, and the range moves on while nothing arrives. */
const LIVE_AT_LEAST_EVERY = 30_000;

/** @param {View} view @param {(change: Change | null) => void} refresh null for everything @param {(state: string, reason: string) => void} tell of the stream @param {AbortSignal} signal */
export function keepFresh(view, refresh, tell, signal) {
  tell("", "");
  if (view.refresh === "off") return;
  const isLive = view.refresh === "live";
  const ifVisible = () => document.hidden || refresh(null);
  const timer = setInterval(ifVisible, isLive ? LIVE_AT_LEAST_EVERY : parseDuration(view.refresh));
  signal.addEventListener("abort", () => clearInterval(timer));
  document.addEventListener("visibilitychange", ifVisible, { signal });
  if (!isLive) return;

  follow(
    "api/v1/changes",
    {},
    {
      event: (_, change) => refresh(change),
      opened() {
        tell("live", "");
        // For what arrived before the stream was open.
        refresh(null);
      },
      broken: (reason) => tell("reconnecting", reason),
    },
    signal,
  );
}

/** Whether a change may alter a dataset. @param {Dashboard} dashboard @param {string} id @param {View} view @param {Change} change @returns {boolean} */
export function concerns(dashboard, id, view, change) {
  const dataset = dashboard.datasets.find((found) => found.id === id);
  if (!dataset || change.truncated) return true;
  const inputs = [dataset.from, ...dataset.transforms.map((transform) => transform.dataset)];
  if (inputs.some((input) => input && concerns(dashboard, input, view, change))) return true;
  switch (dataset.source) {
    case "promql": {
      const query = dataset.query ?? "";
      const chosen = dashboard.variables
        .filter((variable) => query.includes(`$${variable.id}`))
        .map((variable) => view.variables[variable.id]);
      return change.metrics.some(
        (metric) => query.includes(metric) || chosen.includes(metric) || query.includes("__name__"),
      );
    }
    case "logs":
    case "usage":
      return change.logs;
    case "alerts":
      return change.alerts;
    case "storage":
    case "dataset":
      return false;
    default:
      return true;
  }
}
