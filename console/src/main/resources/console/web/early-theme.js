// Runs before the first paint, so that a chosen theme does not flash in.
try {
  document.documentElement.dataset.theme = localStorage.getItem("tarn-theme") ?? "system";
} catch {
  // Storage is switched off, and the system's theme holds.
}
