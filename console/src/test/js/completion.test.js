import assert from "node:assert/strict";
import { test } from "node:test";
import { insertion, spotAt } from "../../main/resources/console/web/completion.js";

test("what may be typed at the caret", () => {
  for (const [before, expected] of [
    ["sum(rate(node_", "name node_"],
    ["up{", "label  up"],
    ['up{a="}", jo', "label jo up"],
    ['up{job=~"no', "value no up job"],
    ["sum by (a, ho", "label ho"],
    ['{a="b"} | js', "stage js"],
    ['{a="b"} |= "text', null],
    ["up[5", null],
    ["up > 1", null],
  ]) {
    const spot = spotAt(before);
    assert.equal(spot && [spot.kind, spot.typed, spot.metric, spot.label].join(" ").trim(), expected, before);
  }
});

test("a value is escaped, and its quote closed once", () => {
  assert.equal(insertion(spotAt('up{a="'), 'x"y', "}"), 'x\\"y"');
  assert.equal(insertion(spotAt('up{a="'), "x", '"}'), "x");
});
