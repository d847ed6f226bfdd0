import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { describe, it } from "node:test";
import { stopAll } from "#dist/base/lifecycle.js";
import { eventually } from "#support/eventually.js";

export function recordOf(feed, body, more = {}) {
  return {
    envelope: { feed, source: "main", fetchedAt: 1_700_000_000_000, outcome: "ok", ...more },
    body: Buffer.from(body),
  };
}

export const textsOf = (entries) => entries.map(({ body }) => Buffer.from(body).toString());

/** Stands in for a sink that stores every entry at once. Sinks of one lake share `stored`, its offsets. */
export function recordingSink(stored = new Map()) {
  const entries = [];
  const held = new Set();
  return {
    stored,
    entries,
    held,
    async resume(partition) {
      held.add(partition);
      return stored.get(partition) ?? 0;
    },
    async accept(more) {
      for (const entry of more) {
        entries.push(entry);
        stored.set(entry.partition, entry.offset + 1);
      }
    },
    async revoke(partitions) {
      for (const partition of partitions) held.delete(partition);
    },
  };
}

export const received = (entries, count) =>
  eventually(() => assert.ok(entries.length >= count, `${entries.length} of ${count} entries`));

/**
 * What every log does. `newLog()` returns a function that opens an empty log, as another process would.
 * A log that doesn't share its partitions among sinks must refuse a second one.
 */
export function logContract(name, newLog, { sharesPartitions }) {
  const opener = (t) => {
    const open = newLog();
    return async () => {
      const log = await open();
      // Closing a log need not stop its readers.
      const stops = [];
      for (const method of ["consume", "tail"]) {
        const start = log[method].bind(log);
        log[method] = async (reader) => {
          const stop = await start(reader);
          let stopped;
          stops.push(() => (stopped ??= stop()));
          return stops.at(-1);
        };
      }
      t.after(() => stopAll([() => log.close(), ...stops]));
      return log;
    };
  };

  describe(`${name} as a log`, () => {
    it("delivers envelopes and bodies as they were appended, each feed in order", async (t) => {
      const open = opener(t);
      const [writer, sink] = [await open(), recordingSink()];
      const failure = {
        outcome: "http_error",
        httpStatus: 503,
        attempt: 2,
        durationMs: 12,
        error: "Usługa\nniedostępna",
      };
      const records = Array.from({ length: 30 }, (_, n) =>
        recordOf(`feed-${n % 3}`, randomBytes(n * 7), { format: "cta" }),
      );
      records.push(recordOf("feed-0", "", failure), recordOf("feed-1", "", { outcome: "absent" }));
      await writer.append(records.slice(0, 20));
      await (await open()).consume(sink);
      for (const record of records.slice(20)) await writer.append([record]);
      await writer.append([]);
      await received(sink.entries, records.length);
      for (const feed of ["feed-0", "feed-1", "feed-2"]) {
        const ofFeed = (all) => all.filter(({ envelope }) => envelope.feed === feed);
        const entries = ofFeed(sink.entries);
        assert.deepEqual(
          entries.map(({ envelope, body }) => ({ envelope, body: Buffer.from(body) })),
          ofFeed(records),
        );
        assert.ok(entries.every(({ offset }, index) => index === 0 || offset > entries[index - 1].offset));
      }
    });

    it("resumes from the sink's offsets, and keeps none of its own", async (t) => {
      const open = opener(t);
      const [first, sink] = [await open(), recordingSink()];
      await first.append(["a", "b", "c", "d"].map((text) => recordOf("buses", text)));
      const stop = await first.consume(sink);
      await received(sink.entries, 4);
      const { partition, offset } = sink.entries[1];
      await first.release(partition, offset + 1);
      await stop();

      const [second, restarted] = [await open(), recordingSink(new Map([[partition, offset + 1]]))];
      await second.consume(restarted);
      await second.append([recordOf("buses", "e")]);
      await received(restarted.entries, 3);
      assert.deepEqual(textsOf(restarted.entries), ["c", "d", "e"]);
      assert.deepEqual(restarted.entries.slice(0, 2), sink.entries.slice(2));
    });

    it("gives a log that is made anew partitions of new names", async (t) => {
      const sink = recordingSink();
      for (const [index, text] of ["old", "new"].entries()) {
        const log = await opener(t)();
        await log.append([recordOf("buses", text)]);
        const stop = await log.consume(sink);
        await received(sink.entries, index + 1);
        await stop();
      }
      assert.deepEqual(textsOf(sink.entries), ["old", "new"]);
      assert.notEqual(sink.entries[0].partition, sink.entries[1].partition);
    });

    it("waits for a slow sink, and delivers nothing once stopped", async (t) => {
      const log = await opener(t)();
      const sink = recordingSink();
      let [inside, most] = [0, 0];
      const accept = async (entries) => {
        most = Math.max(most, ++inside);
        if (sink.entries.length < 5) await log.append([recordOf("buses", "more")]);
        await sink.accept(entries);
        inside--;
      };
      await log.append([recordOf("buses", "first")]);
      const stop = await log.consume({ ...sink, accept });
      await received(sink.entries, 5);
      await stop();
      assert.deepEqual([inside, most], [0, 1]);
      const count = sink.entries.length;
      const next = recordingSink(sink.stored);
      await log.append([recordOf("buses", "last")]);
      await log.consume(next);
      await received(next.entries, 1);
      assert.equal(sink.entries.length, count);
    });

    it("gives each partition to one sink, and hands it on when that one stops", async (t) => {
      const open = opener(t);
      const stored = new Map();
      const [writer, one, other] = [await open(), recordingSink(stored), recordingSink(stored)];
      const feeds = ["a", "b", "c", "d", "e", "f"];
      const round = async (n) => {
        await writer.append(feeds.map((feed) => recordOf(feed, `${n}${feed}`)));
        await eventually(() => assert.ok(one.entries.length + other.entries.length >= n * feeds.length));
      };
      const stopOne = await (await open()).consume(one);
      await round(1);
      const second = await open();
      if (sharesPartitions) await second.consume(other);
      else await assert.rejects(second.consume(other), { code: "UNAVAILABLE" });
      await round(2);
      await stopOne();
      if (!sharesPartitions) await second.consume(other);
      await round(3);
      const expected = [1, 2, 3].flatMap((n) => feeds.map((feed) => `${n}${feed}`));
      assert.deepEqual(textsOf([...one.entries, ...other.entries]).sort(), expected);
    });

    it("shows every follower what is appended from then on, whoever consumes it", async (t) => {
      const open = opener(t);
      const writer = await open();
      await writer.append([recordOf("buses", "before")]);
      await writer.consume(recordingSink());
      const seen = [[], []];
      for (const entries of seen) await (await open()).tail(async (more) => void entries.push(...more));
      await writer.append([recordOf("buses", "after"), recordOf("new-feed", "first")]);
      for (const entries of seen) {
        await received(entries, 2);
        assert.deepEqual(textsOf(entries).sort(), ["after", "first"]);
      }
    });

    it("carries a 6 MB reply between two small ones", async (t) => {
      const log = await opener(t)();
      const [sink, followed, big] = [recordingSink(), [], randomBytes(6_000_000)];
      await log.tail(async (more) => void followed.push(...more));
      await log.append([recordOf("stops", "a"), recordOf("stops", big), recordOf("stops", "z")]);
      await log.consume(sink);
      for (const entries of [sink.entries, followed]) {
        await received(entries, 3);
        assert.deepEqual(
          entries.map(({ body }) => body.length),
          [1, big.length, 1],
        );
        assert.ok(big.equals(entries[1].body));
      }
    });
  });
}
