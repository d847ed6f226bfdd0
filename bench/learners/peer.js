import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileBeside, python } from "../support/measure.js";

/** Gives the peer the very same examples. Returns its predictions for `test`, and the CPU time of its training. */
export async function runPeer(learner, options, train, test) {
  const folder = mkdtempSync(join(tmpdir(), "movelake-bench-"));
  try {
    writeFileSync(join(folder, "task.json"), JSON.stringify({ learner, options, features: train.features }));
    writeFileSync(join(folder, "train.f32"), train.values);
    writeFileSync(join(folder, "targets.f64"), train.targets);
    writeFileSync(join(folder, "test.f32"), test.values);
    const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
    const seconds = Number(
      execFileSync(await python(), [fileBeside(import.meta.url, "peer.py"), folder], { encoding: "utf8", env }),
    );
    const predictions = new Float64Array(Uint8Array.from(readFileSync(join(folder, "predictions.f64"))).buffer);
    return { predictions, seconds };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
