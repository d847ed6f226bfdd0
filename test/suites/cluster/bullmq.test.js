import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { after, describe, it } from "node:test";
import { Redis } from "ioredis";
import { silentLogger } from "#dist/base/logger.js";
import { createBullMqScheduler } from "#dist/ingest/jobs/bullmq-scheduler.js";
import { eventually } from "#support/eventually.js";
import { HOUR_MS, jobOf, schedulerContract, TICK_MS, ticked, ticksPass } from "#support/scheduler-contract.js";
import { startServices } from "#support/services.js";

const services = await startServices(["redis"]);
after(() => services.close());

const schedulerOf = (prefix) => createBullMqScheduler({ url: services.address("redis"), prefix }, silentLogger);
schedulerContract("BullMQ", () => schedulerOf(randomUUID()));

/** Returns a function that starts one more poller of the same lake. */
function pollersOf(t, prefix = randomUUID()) {
  return async (...jobs) => {
    const stop = await schedulerOf(prefix).schedule("polls", jobs);
    t.after(stop);
    return stop;
  };
}

async function ask(command) {
  const redis = new Redis(services.address("redis"));
  return command(redis).finally(() => redis.disconnect());
}

describe("several pollers", () => {
  it("run each tick once, and go on when one of them stops", async (t) => {
    const start = pollersOf(t);
    const [quick, hourly] = [jobOf("buses", 2 * TICK_MS), jobOf("stops", HOUR_MS)];
    const began = Date.now();
    const stops = await Promise.all([1, 2, 3].map(() => start(quick, hourly)));
    await ticked(quick, 12);
    assert.ok(quick.starts.length <= (quick.starts.at(-1) - began) / quick.everyMs + 3);
    assert.equal(hourly.starts.length, 1);
    await stops[0]();
    await stops[1]();
    await ticksPass(quick, 3);
  });

  it("share a hold-off, and never overlap a job", async (t) => {
    const start = pollersOf(t);
    const clock = jobOf("clock", TICK_MS);
    const limited = jobOf("limited", TICK_MS, () => Date.now() + HOUR_MS);
    const slow = jobOf("slow", TICK_MS, (_tick, signal) => eventually(() => assert.ok(signal.aborted)));
    await Promise.all([start(clock, limited, slow), start(clock, limited, slow)]);
    await Promise.all([ticked(limited, 1), ticked(slow, 1)]);
    await ticksPass(clock, 10);
    assert.deepEqual([limited.starts.length, slow.starts.length], [1, 1]);
  });

  it("run a job that was held off at once after a restart", async (t) => {
    const start = pollersOf(t);
    const daily = jobOf("timetable", HOUR_MS, () => Date.now() + 24 * HOUR_MS);
    const stop = await start(daily);
    await ticked(daily, 1);
    await stop();
    await start(daily);
    await ticked(daily, 2);
  });

  it("follow the newest configuration in a rolling restart", async (t) => {
    const prefix = randomUUID();
    const start = pollersOf(t, prefix);
    const [kept, removed] = [jobOf("kept", TICK_MS), jobOf("removed", TICK_MS)];
    const added = [1, 2, 3, 4].map((n) => jobOf(`added-${n}`, HOUR_MS));
    await start(kept, removed);
    await ticked(removed, 2);
    await start(kept, ...added);
    for (const job of added) await ticked(job, 1);
    await ticksPass(kept, 3);
    const count = removed.starts.length;
    // The old poller looks over the schedule when it reconnects, and must not put its own back.
    await ask((redis) => redis.client("KILL", "TYPE", "normal"));
    await ticksPass(kept, 15);
    assert.equal(removed.starts.length, count);
    assert.equal(await ask((redis) => redis.zscore(`${prefix}:polls:repeat`, "removed")), null);
  });

  it("put their schedules and hold-offs back when Redis restarts empty", async (t) => {
    const start = pollersOf(t);
    const [quick, limited] = [jobOf("buses", TICK_MS), jobOf("limited", TICK_MS, () => Date.now() + HOUR_MS)];
    await start(quick, limited);
    await Promise.all([ticked(quick, 2), ticked(limited, 1)]);
    await services.kill("redis");
    const late = jobOf("late", TICK_MS);
    await pollersOf(t)(late);
    await (await pollersOf(t)(jobOf("never", TICK_MS)))();
    await services.start("redis");
    await ticksPass(quick, 5);
    await ticked(late, 2);
    await start(quick, limited);
    await ticksPass(quick, 10);
    assert.equal(limited.starts.length, 1);
  });

  it("mend a schedule whose next tick was lost", async (t) => {
    const prefix = randomUUID();
    const start = pollersOf(t, prefix);
    const job = jobOf("buses", TICK_MS);
    const stop = await start(job);
    await ticked(job, 2);
    await stop();
    await ask(async (redis) => {
      await redis.del(`${prefix}:polls:delayed`, `${prefix}:polls:wait`, `${prefix}:polls:active`);
      await redis.zadd(`${prefix}:polls:repeat`, Date.now() - HOUR_MS, "buses");
    });
    await start(job);
    await ticksPass(job, 4);
  });
});
