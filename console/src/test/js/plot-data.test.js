import assert from "node:assert/strict";
import { test } from "node:test";
import { aligned, highest, lonely, stacked, timesOf } from "../../main/resources/console/web/plot-data.js";

test("a step without a value is a gap", () => {
  const points = [
    [10, 1],
    [30, 3],
    [35, 4],
  ];
  const times = timesOf({ series: [{ points }], from: 12, to: 36, step: 10, periods: [] });
  assert.deepEqual(times, [10, 20, 30, 35]);
  assert.deepEqual(aligned(points, times), [1, null, 3, 4]);
  assert.deepEqual(lonely(aligned(points, times)), [0]);
});

test("a stack has a gap only where every series has", () => {
  assert.deepEqual(
    stacked([
      [1, null, null],
      [2, 5, null],
    ]),
    [
      [1, 0, null],
      [3, 5, null],
    ],
  );
});

test("a chart that cannot show all keeps the highest", () => {
  const series = [[1, 7], [], [2, 2], [9, 0]].map((values) => ({ points: values.map((value, i) => [i, value]) }));
  assert.deepEqual(highest(series, 2), [series[0], series[3]]);
});
