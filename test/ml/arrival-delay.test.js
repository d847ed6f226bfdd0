import assert from "node:assert/strict";
import { test } from "node:test";
import { LiveHub } from "#dist/analytics/live/hub.js";
import { HOUR, MINUTE, SECOND } from "#dist/base/time.js";
import { runDerivation } from "#dist/lake/derive/derivation.js";
import { models } from "#dist/lake/tables/models.js";
import { stopTimeUpdates } from "#dist/lake/tables/transit.js";
import { weather } from "#dist/lake/tables/weather.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { addAgencyDelays } from "#dist/ml/arrival-delay/agency.js";
import { loadCases } from "#dist/ml/arrival-delay/cases.js";
import { etaAccuracy } from "#dist/ml/arrival-delay/eta-benchmark.js";
import { watchPredictions } from "#dist/ml/arrival-delay/watch.js";
import { PREDICTION_DERIVATIONS, scorePredictions } from "#dist/ml/stream.js";
import { trainModels } from "#dist/ml/train.js";
import { eventually } from "#support/eventually.js";
import { openTestLake, rowsOf, tempFolder } from "#support/lake.js";
import { apiOn, startInProcess, subscribe } from "#support/movelake.js";
import { addTimetable, at, busyLine, drive, iso, record, tripOf } from "#support/transit.js";

const FIELDS =
  "tripId stopId stopSequence scheduledArrival predictedArrival delaySeconds lowSeconds highSeconds lateProbability algorithm asOf";
const predictAt = async (ask, tripId, time) =>
  (await ask(`{ predictDelay(feed: "f", tripId: "${tripId}", at: "${iso(time)}") { ${FIELDS} } }`)).predictDelay;
const arrivalsAt = async (ask, stopId, time, more = "") =>
  (await ask(`{ upcomingArrivals(feed: "f", stopId: "${stopId}", at: "${iso(time)}" ${more}) { ${FIELDS} } }`))
    .upcomingArrivals;

test("the ETA Accuracy Benchmark has inclusive bounds, and is the plain mean of four shares", () => {
  const samples = (beyond) =>
    [
      [0, 30, 90],
      [180, 60, 150],
      [360, 60, 210],
      [600, 90, 270],
    ].flatMap(([secondsBefore, early, late]) => [
      { secondsBefore, errorSeconds: -early - beyond },
      { secondsBefore: secondsBefore + 179, errorSeconds: late + beyond },
    ]);
  assert.equal(etaAccuracy(samples(0)), 1);
  assert.equal(etaAccuracy(samples(1)), 0);
  const wrong = (secondsBefore) => Array(6).fill({ secondsBefore, errorSeconds: 999 });
  assert.equal(etaAccuracy([...samples(0), ...wrong(10), ...wrong(900)]), (0.25 + 3) / 4);
  assert.equal(etaAccuracy(samples(0).slice(2)), null);
});

test("before any training", async (t) => {
  const lake = await openTestLake(t);
  await addTimetable(
    lake,
    ["8:00", "8:10", "8:20", "8:30", "11:00"].map((start) => tripOf(start, start)),
  );
  await record(lake, [...drive("8:00", at("8:06")), ...drive("8:10", at("8:10"), { meters: 600 })]);
  const ask = await apiOn(lake);

  await t.test("the current delay is carried forward, ever less surely", async () => {
    const stops = await predictAt(ask, "8:00", at("8:08:10"));
    assert.deepEqual(
      stops.map((stop) => [stop.stopId, stop.delaySeconds, stop.algorithm, stop.asOf]),
      ["C", "D", "E"].map((stop) => [stop, 360, "no-change", iso(at("8:08"))]),
    );
    assert.ok(stops[2].lowSeconds < stops[0].lowSeconds && stops[0].lowSeconds < 360 && stops[0].highSeconds > 360);
    assert.ok(stops[0].lateProbability > stops[2].lateProbability && stops[2].lateProbability > 0.5);
  });

  await t.test(
    "a trip without reports follows the timetable; one that has ended or vanished has no stops",
    async () => {
      const waiting = await predictAt(ask, "8:20", at("8:08"));
      assert.deepEqual(
        [waiting.length, waiting[0].algorithm, waiting[0].predictedArrival],
        [5, "timetable", iso(at("8:20"))],
      );
      for (const [trip, time] of [
        ["8:00", "8:13"],
        ["8:10", "8:40"],
        ["11:00", "8:00"],
      ]) {
        assert.deepEqual(await predictAt(ask, trip, at(time)), []);
      }
      await assert.rejects(predictAt(ask, "nonesuch", at("8:00")), {
        code: "NOT_FOUND",
        message: /no trip "nonesuch"/,
      });
    },
  );

  await t.test("a stop or its station lists late and scheduled vehicles in order, without cancelled ones", async () => {
    const update = {
      trip_key: "k",
      stop_key: "",
      observed_at: at("8:07"),
      trip_id: "8:20",
      trip_schedule_relationship: "CANCELED",
    };
    await appendRows(lake, stopTimeUpdates, "f", [update]);
    const trips = async (...words) => (await arrivalsAt(ask, ...words)).map(({ tripId }) => tripId);
    assert.deepEqual(await trips("D", at("8:06:30")), ["8:00", "8:10", "8:20", "8:30"]);
    assert.deepEqual(await trips("station-D", at("8:08")), ["8:00", "8:10", "8:30"]);
    assert.deepEqual(await trips("B", at("8:08"), `within: "10m"`), ["8:10"]);
    assert.deepEqual(await trips("D", at("8:08"), "first: 1"), ["8:00"]);
    await assert.rejects(trips("Z", at("8:08")), { code: "NOT_FOUND" });
    await assert.rejects(trips("D", at("8:08"), `within: "2d"`), { code: "BAD_ARGUMENT" });
  });

  await t.test("a case gets what the agency was predicting then, for its stop or the nearest before it", async () => {
    const update = (sequence, observed, prediction) => {
      const keys = { trip_key: "8:00", stop_key: `${sequence}`, trip_id: "8:00", stop_sequence: sequence };
      return { ...keys, observed_at: at(observed), ...prediction };
    };
    await appendRows(lake, stopTimeUpdates, "f", [
      update(30, "8:05", { arrival_delay_seconds: 100 }),
      update(30, "8:07:01", { arrival_delay_seconds: 999 }),
      update(50, "8:06", { arrival_time: at("8:10") }),
    ]);
    const cases = await loadCases(lake, "f", null, { from: at("8:07"), to: at("9:00") });
    const asked = cases.filter((item) => item.at === at("8:07"));
    await addAgencyDelays(lake, "f", asked);
    assert.deepEqual(
      asked.map(({ agencyDelay }) => agencyDelay),
      [undefined, 100, 100, 200],
    );
  });

  await t.test("training says how much it needs", async () => {
    await assert.rejects(trainModels(lake, "f", "ARRIVAL_DELAY"), {
      code: "NOT_ENOUGH_DATA",
      message: /at least 2,000/,
    });
  });
});

test("with a trained model", async (t) => {
  const { trips, stops, reports } = busyLine(60);
  const rain = [5, 6, 7, 8, 9, 10, 11].map((hour) => {
    return {
      observed_at: at("0:00") + hour * HOUR,
      is_forecast: false,
      provider: "open-meteo",
      precipitation_mm: hour % 2,
    };
  });
  const lakeUpTo = async (time) => {
    const lake = await openTestLake(t);
    await addTimetable(lake, trips, { stops });
    await appendRows(
      lake,
      weather,
      "f",
      rain.filter((row) => row.observed_at <= time),
    );
    await record(
      lake,
      reports.filter((report) => report.event_timestamp <= time),
    );
    return lake;
  };
  const lake = await lakeUpTo(Number.POSITIVE_INFINITY);
  // The agency expects every trip to be ten minutes late from its second stop on, which it says once, by stop id.
  const updates = trips.map(({ id, calls }) => {
    const observed = at("0:00") + calls[0][1] * SECOND - 5 * MINUTE;
    return {
      trip_key: id,
      stop_key: "B",
      trip_id: id,
      stop_id: "B",
      observed_at: observed,
      arrival_delay_seconds: 600,
    };
  });
  await appendRows(lake, stopTimeUpdates, "f", updates);
  const trained = await trainModels(lake, "f", "ARRIVAL_DELAY", { range: { from: at("5:00"), to: at("10:00") } });
  const serving = trained.find((model) => model.serving);
  const measure = (name) => serving.scores.measures.find((each) => each.name === name)?.value;

  await t.test("it learns the slow links, and is scored beside the agency", () => {
    assert.deepEqual(
      trained.map(({ algorithm }) => algorithm),
      ["no-change", "link-history", "gradient-boosting"],
    );
    assert.ok(serving.skill > 0.4, `skill ${serving.skill}`);
    assert.ok(serving.dataTo < at("10:00"));
    assert.ok(
      measure("intervalCoverage") > 0.6 && measure("intervalCoverage") < 0.95,
      `${measure("intervalCoverage")}`,
    );
    assert.ok(measure("etaAccuracy") > 0.9 && measure("etaAccuracyBesideAgency") > 0.9);
    assert.equal(measure("agencyEtaAccuracy"), 0);
  });

  await t.test("predictDelay(at: T) answers the same whether or not the lake holds data after T", async () => {
    // The trees use every feature, so they would show a leak that a simpler model might not.
    const trees = (await rowsOf(lake, models)).find((row) => row.algorithm === "gradient-boosting");
    assert.ok(JSON.parse(trees.parameters).forecaster.correction.trees.length > 0);
    const given = [{ ...trees, chosen: true, version: 2, trained_at: trees.trained_at + 1 }];
    await appendRows(lake, models, "f", given);
    const withFuture = await apiOn(lake);
    const past = await lakeUpTo(at("6:00"));
    await appendRows(past, models, "f", given);
    const withoutFuture = await apiOn(past);
    for (const time of ["7:14:10", "9:00:05", "10:22:47"].map((each) => at(each))) {
      await appendRows(
        past,
        weather,
        "f",
        rain.filter((row) => row.observed_at <= time),
      );
      await record(
        past,
        reports.filter((report) => report.event_timestamp <= time),
      );
      const newest = Math.floor((time - at("6:00")) / (5 * MINUTE));
      for (const trip of [newest - 2, newest, newest + 1].map((index) => `t${index}`)) {
        const expected = await predictAt(withoutFuture, trip, time);
        assert.ok(expected.length > 0);
        assert.deepEqual(await predictAt(withFuture, trip, time), expected);
      }
      const expected = await arrivalsAt(withoutFuture, "K", time);
      assert.equal(expected[0].algorithm, "gradient-boosting");
      assert.deepEqual(await arrivalsAt(withFuture, "K", time), expected);
    }
  });

  await t.test("predictions on later data are kept, and scored against the visits", async () => {
    await runDerivation(
      lake,
      PREDICTION_DERIVATIONS.find(({ name }) => name.endsWith("arrival-delay")),
    );
    const score = async (from, to) => scorePredictions(lake, { feed: "f", kind: "ARRIVAL_DELAY", range: { from, to } });
    assert.deepEqual(await score(at("0:00"), serving.dataTo), []);
    const [scores] = await score(serving.dataTo, at("24:00"));
    assert.ok(scores.predictions > 100 && scores.scored === scores.predictions);
    assert.ok(scores.skill > 0.4 && scores.intervalCoverage > 0.6, JSON.stringify(scores));
  });
});

test("subscribers hear of a trip and of a stop at once, and again when the vehicle falls behind", async (t) => {
  const folder = tempFolder();
  const lake = await openTestLake(t, { folder });
  const start = Math.floor(Date.now() / SECOND) * SECOND - 3 * MINUTE;
  const date = iso(start).slice(0, 10);
  await addTimetable(lake, [tripOf("t", (start - Date.parse(date)) / SECOND, { linkSeconds: 1000 })], {
    dates: [date],
  });
  const [first, second] = drive("t", start);
  await record(lake, [first]);
  const { url } = await startInProcess(t, { lake: { location: folder } }, ["api"]);
  const events = [
    subscribe(t, url, `subscription { predictDelay(feed: "f", tripId: "t") { delaySeconds } }`),
    subscribe(t, url, `subscription { upcomingArrivals(feed: "f", stopId: "C") { delaySeconds } }`),
  ];
  const refused = subscribe(t, url, `subscription { predictDelay(feed: "f", tripId: "nonesuch") { delaySeconds } }`);
  const delays = () => events.map((each) => each.map((stops) => stops[0].delaySeconds));
  await eventually(() => assert.deepEqual(delays(), [[0], [0]]));
  await record(lake, [{ ...first, event_timestamp: second.event_timestamp + 100 * SECOND }]);
  await eventually(() =>
    assert.deepEqual(delays(), [
      [0, 120],
      [0, 120],
    ]),
  );
  assert.equal(refused[0].errors[0].extensions.code, "NOT_FOUND");
});

test("a subscriber that leaves while nothing changes is let go", async (t) => {
  const question = { feed: "f", name: "quiet", answerAt: async () => [] };
  const answers = await watchPredictions(await openTestLake(t), new LiveHub(SECOND), question);
  assert.deepEqual(await answers.next(), { done: false, value: [] });
  const waiting = answers.next();
  await answers.return();
  assert.equal((await waiting).done, true);
});
