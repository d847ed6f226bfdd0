import assert from "node:assert/strict";
import { it } from "node:test";
import { lastKnown } from "#dist/base/last-known.js";

it("gives the last answer while a load fails or hangs, and the new one once it arrives", async () => {
  let finish;
  const loads = [
    () => Promise.reject(new Error("away")),
    async () => "first",
    async () => "second",
    () => Promise.reject(new Error("away")),
    () => new Promise((resolve) => (finish = resolve)),
    () => Promise.reject(new Error("away")),
  ];
  const answer = lastKnown(() => loads.shift()(), 20);
  await assert.rejects(answer(), /away/);
  const answers = [];
  for (let call = 0; call < 5; call++) answers.push(await answer());
  assert.deepEqual([answers, loads.length], [["first", "second", "second", "second", "second"], 1]);
  finish("third");
  await new Promise(setImmediate);
  assert.equal(await answer(), "third");
});
