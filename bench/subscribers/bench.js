// The time from a city's reply to a subscriber's message. The city and all the clients share this one process.
import assert from "node:assert/strict";
import { setTimeout as delay } from "node:timers/promises";
import { eventually } from "#support/eventually.js";
import { configFile, mockApi, serve, subscribe } from "#support/movelake.js";
import { fleetMessage } from "../support/fleet.js";
import { count, inScratch, median, percentile, report, seconds, verdict } from "../support/measure.js";

const [VEHICLES, ROUTES, POLLS] = [2000, 100, 20];

export default function ({ scale }) {
  const clients = Math.round(1000 * scale);
  return inScratch(async (lake, scope) => {
    const askedAt = new Map();
    const city = await mockApi(scope, (_request, response) => {
      const second = Math.floor(Date.now() / 1000);
      askedAt.set(second, performance.now());
      response.end(fleetMessage(VEHICLES, () => second, ROUTES));
    });
    const config = configFile({ lake: { location: lake }, feeds: { f: { url: city, interval: "3s" } } });
    const server = await serve(scope, ["--config", config]);

    const [delays, subscriptions] = [[], []];
    let measuredSeconds = () => false;
    for (let client = 0; client < clients; client++) {
      const query = `subscription { vehicles(feed: "f", routeId: "${client % ROUTES}") { id observedAt latitude longitude speed heading } }`;
      const events = subscribe(scope, server.url, query);
      events.push = (vehicles) => {
        events.length = 1;
        const second = Date.parse(vehicles[0]?.observedAt) / 1000;
        if (measuredSeconds(second) && vehicles.length === VEHICLES / ROUTES)
          delays.push((performance.now() - askedAt.get(second)) / 1000);
      };
      subscriptions.push(events);
    }
    await eventually(() => assert.ok(subscriptions.every((events) => events.length > 0)));
    const first = Math.ceil(Date.now() / 1000) + 3;
    measuredSeconds = (second) => second >= first && second < first + 3 * POLLS;
    await delay((first + 3 * POLLS + 3) * 1000 - Date.now());

    // An update that never came counts as late.
    const expected = clients * [...askedAt.keys()].filter(measuredSeconds).length;
    const inTime = delays.filter((each) => each <= 1).length / expected;
    const figures = `${(100 * inTime).toFixed(1)}% of ${count(expected)} within 1 s; median ${seconds(median(delays))}, 99th percentile ${seconds(percentile(delays, 0.99))}`;
    report(
      `${count(clients)} subscribers on ${count(VEHICLES)} vehicles`,
      figures,
      "",
      "",
      verdict("99%", inTime >= 0.99),
    );
  });
}
