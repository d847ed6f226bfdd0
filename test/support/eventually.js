import { setTimeout as delay } from "node:timers/promises";

/** Runs `check` until it no longer throws, and resolves to what it returned. Past the limit, its last error is thrown. */
export async function eventually(check, { limitMs = 120_000, everyMs = 25 } = {}) {
  const deadline = Date.now() + limitMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await delay(everyMs);
    }
  }
}
