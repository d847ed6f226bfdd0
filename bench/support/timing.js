import { median } from "./measure.js";

/** Calls `ask` once to warm up, and then `runs` times. Resolves to the median time and the rows. */
export async function timeRepeated(runs, ask) {
  const rows = await ask();
  const times = [];
  for (let run = 0; run < runs; run++) {
    const began = performance.now();
    await ask();
    times.push((performance.now() - began) / 1000);
  }
  return { seconds: median(times), rows };
}
