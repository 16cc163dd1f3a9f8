import assert from "node:assert/strict";
import { test } from "node:test";
import { inOrder } from "../../main/resources/console/web/dom.js";
import { viewOf } from "../../main/resources/console/web/view.js";

const dashboard = {
  range: "1h",
  refresh: "30s",
  modes: [{ id: "a" }, { id: "b" }],
  variables: [{ id: "level", options: ["warn"], default: "", required: false }],
};
const view = (query) => viewOf(dashboard, new URLSearchParams(query));

test("what a URL gets wrong is left at its default", () => {
  assert.deepEqual(view("range=999999y&refresh=1ms&mode=c&level=loud&from=2026-01-02&to=2026-01-01"), view(""));
});

test("times are RFC 3339 or Unix milliseconds", () => {
  assert.deepEqual(view("from=1767225600000&to=2026-01-01T01:00:00Z").fixed, {
    from: 1767225600000,
    to: 1767229200000,
  });
});

test("a text cannot turn itself round", () => {
  assert.equal(inOrder("a\u202etxt.exe שלום"), "a\\u202etxt.exe שלום");
});
