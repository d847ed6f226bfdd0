import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import { bringUpToDate } from "#dist/app/derivations.js";
import { routeStops, routes, stops } from "#dist/lake/tables/timetable.js";
import { alertListings, alerts, vehicleLocations } from "#dist/lake/tables/transit.js";
import { runUpkeep } from "#dist/lake/upkeep/upkeep.js";
import { appendRows } from "#dist/lake/write/staging.js";
import { openTestLake } from "./lake.js";
import { apiOn } from "./movelake.js";
import { addCity, addTimetable, addTrains, DAY, MINUTE, NOON, ODD_NAME, train } from "./search-data.js";

export const SEARCH = `query ($text: String, $filters: [SearchFilter!], $facets: [String!], $first: Int! = 100,
    $after: String, $range: TimeRange, $near: Circle, $facetLimit: Int! = 100) {
  search(text: $text, filters: $filters, facets: $facets, first: $first, after: $after, range: $range, near: $near,
      facetLimit: $facetLimit) {
    total approximate nextCursor facets { field buckets { value count } }
    hits { kind feed id name description latitude longitude distanceMeters time routeIds vehicleId destination
      nextStation delayed } } }`;

const iso = (instant) => new Date(instant).toISOString();
const idsOf = ({ hits }) => hits.map(({ id }) => id);
const countsOf = ({ buckets }) => buckets.map(({ value, count }) => `${value} ${count}`);

/** Arguments that filter, from `{ field: value or values }`. */
export function only(fields) {
  return { filters: Object.entries(fields).map(([field, values]) => ({ field, values: [values].flat() })) };
}

/** What every search index must do. `indexSettings` chooses the index. */
export function searchContract(name, indexSettings) {
  /** `find(args)` asks; `find.fresh(args)` first brings search up to date, as an import does. */
  async function searchOn(lake, settings) {
    const ask = await apiOn(lake, { ...indexSettings, ...settings });
    const find = async (args) => (await ask(SEARCH, args)).search;
    const fresh = (args) => bringUpToDate(lake, ask.services.config).then(() => find(args));
    return Object.assign(find, { fresh, index: ask.services.searchIndex });
  }

  describe(`${name} search of a city`, () => {
    let find;
    let close;
    const ids = async (text, args) => idsOf(await find({ text, ...args }));
    before(async () => {
      const lake = await openTestLake({ after: (closing) => (close = closing) });
      await addCity(lake);
      find = await searchOn(lake);
      await find.fresh();
    });
    after(() => close());

    it("has one document for each thing, and counts by falling count and then by value", async () => {
      const facets = ["kind", "feed", "route", "destination", "nextStation", "delayed", "date"];
      const found = await find({ facets, first: 0 });
      assert.deepEqual([found.total, found.hits, found.nextCursor], [25, [], null]);
      assert.deepEqual(Object.fromEntries(found.facets.map((facet) => [facet.field, countsOf(facet)])), {
        kind: ["stop 10", "report 5", "vehicle 4", "link 2", "route 2", "alert 1", "station 1"],
        feed: ["buses 14", "trains 8", "roads 2", "bikes 1"],
        route: ["r9 5", "r10 4", "blue 3", "red 3", "brn 2"],
        destination: ["Howard 3", "O'Hare 3", "Loop 2", "Terminal 1"],
        nextStation: ["Belmont 3", "Addison 2", `${ODD_NAME} 2`, "Logan Square 1", "Łódź Fabryczna 1"],
        delayed: ["false 6", "true 2"],
        date: ["2024-05-06 11", "2024-05-05 1"],
      });
      assert.deepEqual(countsOf((await find({ facets: ["route"], facetLimit: 3 })).facets[0]), [
        "r9 5",
        "r10 4",
        "blue 3",
      ]);
    });

    it("describes a hit, with what a vehicle's report lacks taken from the timetable", async () => {
      assert.deepEqual((await find({ text: "4021" })).hits, [
        {
          kind: "vehicle",
          feed: "buses",
          id: "b1",
          name: "4021",
          description: "To Terminal, next stop Łódź Fabryczna",
          latitude: 52 + 500 / 111_195,
          longitude: 21,
          distanceMeters: null,
          time: iso(NOON),
          routeIds: ["r9"],
          vehicleId: "b1",
          destination: "Terminal",
          nextStation: "Łódź Fabryczna",
          delayed: null,
        },
      ]);
      const [report] = (await find({ text: "addison", ...only({ kind: "report" }) })).hits;
      assert.deepEqual([report.id, report.delayed, report.routeIds], [`801@${iso(NOON)}`, true, ["red"]]);
      const [alert] = (await find({ text: "ferry" })).hits;
      assert.deepEqual([alert.name, alert.description, alert.routeIds], ["Bridge closed", "Use the ferry.", ["r10"]]);
    });

    it("folds case, accents and apostrophes", async () => {
      for (const text of ["lodz", "ŁÓDŹ", "Łódź".normalize("NFD"), "ｌｏｄｚ"])
        assert.deepEqual(await ids(text), ["s1", "b1"]);
      for (const text of ["grosse strasse", "jr no3", "ＪＲ Nº３"]) assert.deepEqual(await ids(text), ["s6"], text);
      assert.deepEqual(await ids("ΣΥΝΤΑΓΜΑΤΟΣ"), ["s7"]);
      for (const text of ["ohare", "O’Hare", "o hare"]) assert.equal((await find({ text })).total, 3, text);
    });

    it("needs every word, in any order, and completes only the last", async () => {
      assert.deepEqual(await ids("square market"), ["s3"]);
      assert.deepEqual(await ids("market sq"), ["s3"]);
      assert.deepEqual(await ids("sq market"), []);
      assert.deepEqual(await ids("market harbour"), []);
      assert.deepEqual(await ids("belmont red"), [`801@${iso(NOON - DAY)}`]);
    });

    it("also looks in ids, codes, addresses and headsigns, but not in what has been replaced", async () => {
      const found = { 7044: ["s5"], "rope walk": ["1"], lighthouse: ["r10"], "w1-e1": ["W1-E1"], docks: [], works: [] };
      for (const [text, expected] of Object.entries(found)) assert.deepEqual(await ids(text), expected, text);
    });

    it("ranks names first, numbers by size, and reports last and newest first", async () => {
      assert.deepEqual(await ids("market"), ["s2", "s3", "s4", "s5"]);
      assert.deepEqual(await ids(null, only({ kind: "route" })), ["r9", "r10"]);
      assert.deepEqual(await ids("801"), ["801", `801@${iso(NOON)}`, `801@${iso(NOON - DAY)}`]);
    });

    it("forgives one typo, and only when nothing else matches", async () => {
      assert.equal((await find({ text: "marker" })).approximate, false);
      assert.deepEqual(await ids("marker"), ["s8"]);
      for (const text of ["quaysde", "quayyside", "kuayside", "quasyide", "qauys"]) {
        const found = await find({ text });
        assert.deepEqual([idsOf(found), found.approximate], [["1"], true], text);
      }
      assert.deepEqual(await ids("makret"), ["s2", "s3", "s4", "s5"]);
      assert.deepEqual(await ids("markte square"), ["s3"]);
      assert.deepEqual(await ids("howrad belmont"), [`801@${iso(NOON - DAY)}`]);
      for (const text of ["kuaysde", "markte sqaure", "howrad belmnot", "7045", "olf"]) {
        const { total, approximate } = await find({ text });
        assert.deepEqual([total, approximate], [0, false], text);
      }
    });

    it("takes what is typed as text", async () => {
      const texts = [
        "*:*",
        "*",
        "*:* OR market",
        "{!lucene}kind:stop",
        `\${x:market} y`,
        "' OR 1=1 --",
        "/.*/",
        "\\",
        "\0",
      ];
      for (const text of texts) assert.equal((await find({ text })).total, 0, text);
      assert.deepEqual(await ids("fish OR chips"), ["s9"]);
      assert.deepEqual(await ids('-"old" +(market~'), ["s4"]);
      for (const route of ["*", "r9 OR r10", "[* TO *]", "{!lucene}*:*", "$q", "' OR true --", ""]) {
        assert.equal((await find(only({ route }))).total, 0, route);
      }
      assert.equal((await find(only({ nextStation: ODD_NAME }))).total, 2);
      assert.equal((await find({ text: "  " })).total, 25);
    });

    it("answers the longest texts and the most values that it takes", async () => {
      for (const text of ["a ".repeat(150), "abcd ".repeat(60), "a".repeat(300), `${"ab".repeat(15)} `.repeat(3)]) {
        assert.equal((await find({ text })).approximate, false);
      }
      const route = Array.from({ length: 500 }, (_, at) => `r${at}`);
      assert.equal((await find(only({ route }))).total, 7);
    });

    it("takes a filter's values as alternatives, and needs all filters to hold", async () => {
      assert.deepEqual(await ids(null, only({ kind: "stop", route: "r10" })), ["hub", "s2"]);
      assert.equal((await find(only({ kind: "report", route: ["red", "brn"] }))).total, 3);
      assert.equal((await find(only({ kind: "report", delayed: "false", destination: "Howard" }))).total, 1);
      assert.equal((await find(only({ date: "2024-05-05", next_station: "Belmont" }))).total, 1);
      assert.equal((await find({ filters: ["buses", "bikes"].flatMap((feed) => only({ feed }).filters) })).total, 0);
      assert.deepEqual((await find({ ...only({ route: [] }), facets: ["kind"] })).facets, [
        { field: "kind", buckets: [] },
      ]);
      assert.deepEqual((await find({ text: "zzz", facets: ["kind"] })).facets, [{ field: "kind", buckets: [] }]);
    });

    it("filters by time, including the start and not the end", async () => {
      const range = { from: iso(NOON - 2 * MINUTE), to: iso(NOON) };
      assert.deepEqual(await ids(null, { range }), ["401", `102@${iso(NOON - MINUTE)}`, `401@${range.from}`]);
      assert.deepEqual(await ids(null, { range: { from: range.to, to: range.to } }), []);
    });

    it("filters by distance, nearest first", async () => {
      const near = { latitude: 52, longitude: 21, radiusMeters: 501 };
      const { hits } = await find({ near });
      assert.deepEqual(
        hits.map(({ id, distanceMeters }) => `${id} ${Math.round(distanceMeters)}`),
        ["801 50", "s4 100", "1 200", "s2 300", "b1 500", `801@${iso(NOON)} 50`],
      );
      assert.deepEqual(await ids("market", { near }), ["s2", "s4"]);
    });

    it("gives every hit once, in one order, whatever the size of the pages", async () => {
      const near = { latitude: 52, longitude: 21, radiusMeters: 5000 };
      for (const [first, args] of [
        [4, {}],
        [1, { text: "market" }],
        [1, { text: "belmnot" }],
        [2, { near }],
        [1, only({ kind: "report" })],
      ]) {
        const whole = await find({ ...args, facets: ["kind"] });
        const pages = [];
        do pages.push(await find({ ...args, facets: ["kind"], first, after: pages.at(-1)?.nextCursor }));
        while (pages.at(-1).nextCursor);
        assert.deepEqual(pages.flatMap(idsOf), idsOf(whole));
        assert.equal(pages.length, Math.ceil(whole.total / first));
        assert.deepEqual({ ...pages.at(-1), hits: [] }, { ...whole, hits: [] });
      }
    });

    it("says what is wrong with an argument", async () => {
      const fields = /no field "colour".*kind, feed, route, destination, nextStation, delayed, date/;
      const faults = [
        [{ facets: ["colour"] }, "BAD_ARGUMENT", fields],
        [only({ colour: "red" }), "BAD_ARGUMENT", fields],
        [{ after: "page2" }, "BAD_ARGUMENT", /nextCursor/],
        [{ first: -1 }, "BAD_ARGUMENT", /`first`/],
        [{ first: 10_001 }, "LIMIT_EXCEEDED", /at most 10000/],
        [{ text: "a".repeat(301) }, "LIMIT_EXCEEDED", /at most 300/],
        [{ near: { latitude: 91, longitude: 0, radiusMeters: 1 } }, "BAD_ARGUMENT", /latitude/],
        [{ range: { from: iso(NOON), to: iso(0) } }, "BAD_ARGUMENT", /Swap/],
      ];
      for (const [args, code, message] of faults) await assert.rejects(find(args), { code, message });
    });

    it("answers the same once rebuilt", async () => {
      const before = await find({ facets: ["route"] });
      await find.index.rebuild();
      assert.deepEqual(await find({ facets: ["route"] }), before);
    });
  });

  describe(`${name} search as the lake changes`, () => {
    it("follows the timetable, with one document for a stop that is listed twice", async (t) => {
      const lake = await openTestLake(t);
      const find = await searchOn(lake);
      assert.equal((await find.fresh()).total, 0);
      const names = async () => (await find.fresh()).hits.map(({ name, routeIds }) => [name, ...routeIds].join());
      const first = [
        { stop_id: "1", stop_name: "Mill", valid_from: "2023-01-01" },
        { stop_id: "1", stop_name: "New Mill", valid_from: "2024-01-01" },
        { stop_id: "2", stop_name: "Pier" },
      ];
      await addTimetable(lake, "city", "s1", NOON, [[stops, first]], "stops");
      assert.deepEqual(await names(), ["New Mill", "Pier"]);
      const calls = [{ route_id: "N1", variant_id: "a", stop_sequence: 1, stop_id: "2" }];
      await addTimetable(
        lake,
        "city",
        "r1",
        NOON,
        [
          [routes, [{ route_id: "N1" }]],
          [routeStops, calls],
        ],
        "routes",
      );
      await addTimetable(
        lake,
        "city",
        "s2",
        NOON + DAY,
        [[stops, [{ stop_id: "2", stop_name: "West Pier" }]]],
        "stops",
      );
      assert.deepEqual(await names(), ["N1,N1", "West Pier,N1"]);
    });

    it("takes in new and late reports, shifts no page, and lets go of what is seven days behind", async (t) => {
      const lake = await openTestLake(t);
      const find = await searchOn(lake);
      const reports = only({ kind: "report" });
      await addTrains(
        lake,
        [0, 1, 2].map((at) => train("1", NOON + at * MINUTE, "red", "Howard", "Wilson")),
      );
      const { nextCursor } = await find.fresh({ text: "howard", ...reports, first: 2 });

      await addTrains(lake, [
        train("2", NOON + DAY, "red", "Howard", "Jarvis"),
        train("1", NOON - DAY, "red", "Loop", "Lake"),
      ]);
      assert.deepEqual(idsOf(await find.fresh({ text: "howard", ...reports, after: nextCursor })), [`1@${iso(NOON)}`]);
      await addTrains(lake, [train("3", NOON + 1, "red", "Loop", "Monroe")]);
      assert.equal((await find.fresh({ text: "monroe", ...reports })).total, 1);
      const vehicles = async () =>
        (await find(only({ kind: "vehicle" }))).hits.map((hit) => `${hit.id} ${hit.nextStation}`);
      assert.deepEqual(await vehicles(), ["1 Wilson", "2 Jarvis", "3 Monroe"]);

      await runUpkeep(lake, { thorough: true });
      await addTrains(lake, [train("2", NOON + 7 * DAY + MINUTE + 1, "red", "Howard", "Morse")]);
      const kept = [`2@${iso(NOON + 7 * DAY + MINUTE + 1)}`, `2@${iso(NOON + DAY)}`, `1@${iso(NOON + 2 * MINUTE)}`];
      assert.deepEqual(idsOf(await find.fresh(reports)), kept);
      assert.deepEqual(await vehicles(), ["1 Wilson", "2 Morse"]);

      await runUpkeep(lake, { retentionMs: () => DAY });
      assert.equal((await find.fresh()).total, 0);
    });

    it("has single reports for the feeds that ask for them", async (t) => {
      const lake = await openTestLake(t);
      await addTrains(lake, [train("1", NOON, "red", "Howard", "Wilson")]);
      await appendRows(lake, vehicleLocations, "buses", [{ vehicle_id: "b", event_timestamp: NOON, stop_id: "1" }]);
      const reports = only({ kind: "report" });
      assert.deepEqual(idsOf(await (await searchOn(lake)).fresh(reports)), [`1@${iso(NOON)}`]);
      const find = await searchOn(lake, {
        feeds: { trains: { searchReports: false }, buses: { searchReports: true } },
      });
      assert.deepEqual(idsOf(await find.fresh(reports)), [`b@${iso(NOON)}`]);
      assert.equal((await find({ text: "mill", ...reports })).total, 0);
      await addTimetable(lake, "buses", "v1", NOON, [[stops, [{ stop_id: "1", stop_name: "Mill" }]]]);
      assert.equal((await find.fresh({ text: "mill", ...reports })).total, 1);
    });

    it("keeps an alert while it is listed, and for seven days after", async (t) => {
      const lake = await openTestLake(t);
      const find = await searchOn(lake);
      const list = (days, ...listed) =>
        appendRows(lake, alertListings, "buses", [
          { source: "", observed_at: NOON + days * DAY, alert_ids: JSON.stringify(listed) },
        ]);
      const long = { alert_id: "x".repeat(40_000), header: "y".repeat(40_000), observed_at: NOON };
      await appendRows(lake, alerts, "buses", [
        long,
        ...["ended", "standing"].map((alert_id) => ({ alert_id, observed_at: NOON })),
      ]);
      await list(0, "ended", "standing");
      assert.equal((await find.fresh()).total, 3);
      await list(30, "standing");
      assert.deepEqual(idsOf(await find.fresh()), ["ended", "standing"]);
      await list(38, "standing", "unknown");
      assert.deepEqual(idsOf(await find.fresh()), ["standing"]);
    });
  });
}
