import assert from "node:assert/strict";
import { once } from "node:events";
import { describe, it } from "node:test";
import { setTimeout as delay } from "node:timers/promises";
import { eventually } from "#support/eventually.js";

export const TICK_MS = 100;
export const HOUR_MS = 3_600_000;

/** A job that notes when each of its ticks began. */
export function jobOf(id, everyMs, work = () => undefined) {
  const starts = [];
  const run = async (signal) => work(starts.push(Date.now()), signal);
  return { id, everyMs, starts, run };
}

export const ticked = (job, count) =>
  eventually(() => assert.ok(job.starts.length >= count, `${job.id} ran ${job.starts.length} of ${count} times`));
/** Lets time pass by a job's ticks, not by the clock, so that a loaded machine makes a test slow but not wrong. */
export const ticksPass = (job, count) => ticked(job, job.starts.length + count);

/** What every scheduler does. `newScheduler()` returns one that has no jobs. */
export function schedulerContract(name, newScheduler) {
  const schedule = async (t, scheduler, queue, jobs) => {
    const stop = await scheduler.schedule(queue, jobs);
    t.after(stop);
    return stop;
  };

  describe(`${name} as a scheduler`, () => {
    it("runs a job at once, and then no more often than its interval", async (t) => {
      const [hourly, quick] = [jobOf("stops:daily/1", HOUR_MS), jobOf("buses", TICK_MS)];
      const began = Date.now();
      await schedule(t, newScheduler(), "polls", [hourly, quick]);
      await ticked(hourly, 1);
      await ticksPass(quick, 5);
      assert.equal(hourly.starts.length, 1);
      assert.ok(quick.starts.length <= (Date.now() - began) / TICK_MS + 2);
    });

    it("neither overlaps a slow job nor catches up on the ticks that it missed", async (t) => {
      const clock = jobOf("clock", TICK_MS);
      let endedAt;
      const slow = jobOf("slow", TICK_MS, async (tick) => {
        if (tick > 1) return;
        await ticksPass(clock, 8);
        endedAt = Date.now();
      });
      await schedule(t, newScheduler(), "polls", [slow, clock]);
      await ticked(slow, 6);
      assert.ok(slow.starts[1] >= endedAt);
      assert.ok(slow.starts[5] - endedAt >= 2 * TICK_MS);
    });

    it("goes on after a tick that throws", async (t) => {
      const job = jobOf("failing", TICK_MS, () => Promise.reject(new Error("down")));
      await schedule(t, newScheduler(), "upkeep", [job]);
      await ticked(job, 3);
    });

    it("holds a job off until the instant that it names", async (t) => {
      let until;
      const job = jobOf("limited", TICK_MS, (tick) => {
        if (tick === 1) until = Date.now() + 6 * TICK_MS;
        return tick === 1 ? until : undefined;
      });
      await schedule(t, newScheduler(), "polls", [job]);
      await ticked(job, 2);
      // Timers may fire a millisecond or two early by the wall clock.
      assert.ok(job.starts[1] >= until - 5);
    });

    it("runs all jobs at once, however many of them hang", async (t) => {
      const untilStopped = async (_tick, signal) => void (signal.aborted || (await once(signal, "abort")));
      const hanging = (prefix) => [1, 2, 3, 4, 5, 6].map((n) => jobOf(`${prefix}-${n}`, HOUR_MS, untilStopped));
      const [scheduler, upkeep, polls, quick] = [
        newScheduler(),
        hanging("compact"),
        hanging("poll"),
        jobOf("buses", TICK_MS),
      ];
      await schedule(t, scheduler, "upkeep", upkeep);
      await schedule(t, scheduler, "polls", [...polls, quick]);
      for (const job of [...polls, ...upkeep]) await ticked(job, 1);
      await ticksPass(quick, 3);
    });

    it("aborts a tick when it stops, waits for it, and runs only what is scheduled next", async (t) => {
      let hasEnded = false;
      const removed = jobOf("removed", TICK_MS, async (_tick, signal) => {
        await once(signal, "abort");
        await delay(20);
        hasEnded = true;
      });
      const [scheduler, kept] = [newScheduler(), jobOf("kept", TICK_MS)];
      const stop = await scheduler.schedule("polls", [removed, kept]);
      await ticked(removed, 1);
      await stop();
      assert.equal(hasEnded, true);
      await schedule(t, scheduler, "polls", [kept]);
      await ticksPass(kept, 4);
      assert.equal(removed.starts.length, 1);
    });
  });
}
