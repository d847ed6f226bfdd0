import assert from "node:assert/strict";
import { test } from "node:test";
import { DAY, HOUR, mergeRanges } from "#dist/base/time.js";
import { instantsOf, keyOf, planHistory } from "#dist/demo/history-plan.js";

const NOW = Date.UTC(2025, 5, 3, 8, 0, 7);
const busGaps = (rounds) => rounds.flat().filter(({ part }) => keyOf(part) === "buses/positions");

test("history is planned newest first, without holes or overlaps", () => {
  const gaps = busGaps(planHistory(NOW, 3, {}));
  assert.equal(gaps[0].range.to, NOW);
  assert.deepEqual(mergeRanges(gaps.map(({ range }) => range)), [{ from: NOW - 3 * DAY, to: NOW }]);
  const instants = gaps.toReversed().flatMap((gap) => [...instantsOf(gap)]);
  assert.deepEqual(new Set(instants.slice(1).map((at, index) => at - instants[index])), new Set([gaps[0].part.stepMs]));
  assert.deepEqual(planHistory(NOW, 0, {}), []);
});

test("a later start adds only what is missing at either end", () => {
  const covered = { "buses/positions": [{ from: NOW - 2 * DAY, to: NOW - HOUR }] };
  assert.deepEqual(
    busGaps(planHistory(NOW, 3, covered)).map(({ range }) => range),
    [
      { from: NOW - HOUR, to: NOW },
      { from: NOW - 3 * DAY, to: NOW - 2 * DAY },
    ],
  );
});
