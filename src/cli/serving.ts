import { once } from "node:events";
import type { Running } from "../app/movelake.js";

/** Lets a started program run until it is interrupted or crashes, and then stops it. */
export async function runUntilStopped(running: Running, interrupted: AbortSignal): Promise<void> {
  const asked = interrupted.aborted ? Promise.resolve() : once(interrupted, "abort").then(() => undefined);
  // Without the API or a source, nothing else may be keeping the process alive.
  const keepAlive = setInterval(() => undefined, 2 ** 30);
  const crash = await Promise.race([asked, running.crashed]);
  clearInterval(keepAlive);
  console.error("Stopping: committing what has been fetched…");
  await running.stop().catch((error: unknown) => Promise.reject(crash ?? error));
  if (crash) throw crash;
}
