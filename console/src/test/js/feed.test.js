import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { Feed, stateOf } from "../../main/resources/console/web/feed.js";
import { events } from "../../main/resources/console/web/stream.js";

function rig() {
  const feed = new Feed();
  const asked = [];
  const load = (question, refresh) =>
    feed.load(question, refresh, () => new Promise((resolve, reject) => asked.push({ resolve, reject })));
  return { feed, asked, load };
}

test("a block's states", async () => {
  const { feed, asked, load } = rig();
  const after = async (settle, isEmpty = false) => {
    load("q", true);
    settle(asked.at(-1));
    await setImmediate();
    return stateOf([feed], isEmpty);
  };
  assert.equal(stateOf([feed], true), "loading");
  assert.equal(await after(({ reject }) => reject(new Error("down"))), "error");
  assert.equal(await after(({ resolve }) => resolve({ data: [] }), true), "empty");
  assert.equal(await after(({ resolve }) => resolve({ data: [], warnings: ["some"] }), true), "partial");
  assert.equal(await after(({ resolve }) => resolve({ data: [1] })), "ready");
  assert.equal(await after(({ reject }) => reject(new Error("down"))), "stale");
  assert.deepEqual(feed.data, [1]);
});

test("the late answer to an earlier question is dropped", async () => {
  const { feed, asked, load } = rig();
  load("old", false);
  load("new", false);
  asked[1].resolve({ data: "new" });
  asked[0].resolve({ data: "old" });
  await setImmediate();
  assert.equal(feed.data, "new");
});

test("refreshes during a request make one more", async () => {
  const { asked, load } = rig();
  for (let i = 0; i < 5; i++) load("q", true);
  assert.equal(asked.length, 1);
  asked[0].resolve({ data: 1 });
  await setImmediate();
  assert.equal(asked.length, 2);
});

test("events are whole, wherever the stream is cut", async () => {
  const bytes = new TextEncoder().encode('id: 1\nevent: a\ndata: {"é": 1}\n\nevent: b\ndata: 2\n\n');
  const body = new ReadableStream({
    start(stream) {
      bytes.forEach((byte) => stream.enqueue(Uint8Array.of(byte)));
      stream.close();
    },
  });
  const found = [];
  for await (const event of events({ body })) found.push(event);
  assert.deepEqual(found, [
    { id: "1", event: "a", data: '{"é": 1}' },
    { event: "b", data: "2" },
  ]);
});
