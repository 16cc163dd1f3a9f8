import assert from "node:assert/strict";
import { test } from "node:test";

process.env.TZ = "Asia/Kolkata";
const { distinguish, fieldTime, fillCells, formatNumber, formatTicks, parseDuration, toneOf } =
  await import("../../main/resources/console/web/format.js");

test("durations", () => {
  assert.deepEqual(["1h30m", "250ms", "1w", "", "5", "1h ", "-1h"].map(parseDuration), [
    5.4e6,
    250,
    6048e5,
    NaN,
    NaN,
    NaN,
    NaN,
  ]);
});

test("units", () => {
  for (const [value, unit, text] of [
    [0, "number", "0"],
    [12345.6, "number", "12,346"],
    [2.5e6, "number", "2.5M"],
    [1e-7, "number", "1.00e-7"],
    [0.12345, "percent", "12.3%"],
    [0, "bytes", "0 B"],
    [-1536, "bytes", "-1.5 KiB"],
    [2 ** 20, "bytes_per_second", "1 MiB/s"],
    [90, "seconds", "1.5 min"],
    [0, "milliseconds", "0 s"],
    [0.00123, "dollars", "$0.00123"],
    [1e6 - 125_000, "ago", "2 min ago"],
    [1e6 + 5000, "ago", "in 5 s"],
  ]) {
    assert.equal(formatNumber(value, unit, 1e6), text);
  }
});

test("times are in the viewer's zone", () => {
  assert.equal(fieldTime(Date.UTC(2026, 0, 1, 20)), "2026-01-02T01:30:00");
});

test("ticks get the digits that tell them apart", () => {
  assert.deepEqual(formatTicks([1, 1.0001, 1.0002], "number"), ["1", "1.0001", "1.0002"]);
});

test("thresholds count from their edge, upwards or downwards", () => {
  const tones = (thresholds) => [1, 2, 3].map((value) => toneOf(value, thresholds));
  assert.deepEqual(tones({ warn: 2, critical: 3, below: false }), [undefined, "warn", "critical"]);
  assert.deepEqual(tones({ warn: 2, critical: null, below: true }), ["warn", "warn", undefined]);
});

test("a cell is not read as a template", () => {
  assert.equal(fillCells("/{a}/{b}{none}", { a: "{b}$&", b: "x y" }, encodeURIComponent), "/%7Bb%7D%24%26/x%20y");
});

test("a legend leaves out what all series share", () => {
  assert.deepEqual(distinguish(['up{a="1", b="x, \\"y"}', 'up{a="2", b="x, \\"y"}']), ['a="1"', 'a="2"']);
  assert.deepEqual(distinguish(['up{a="1"}', 'down{a="1"}']), ["up", "down"]);
  assert.deepEqual(distinguish(["web-1", "web-2"]), ["web-1", "web-2"]);
});
