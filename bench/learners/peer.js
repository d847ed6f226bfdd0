import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** The interpreter of a virtual environment under .cache/ that holds bench/requirements.txt. */
function python() {
  const [environment, requirements] = [here("../../.cache/venv"), here("../requirements.txt")];
  const [interpreter, installed] = [join(environment, "bin", "python"), join(environment, "requirements.txt")];
  if (existsSync(installed) && readFileSync(installed).equals(readFileSync(requirements))) return interpreter;
  execFileSync("python3", ["-m", "venv", environment], { stdio: "inherit" });
  execFileSync(interpreter, ["-m", "pip", "install", "--quiet", "-r", requirements], { stdio: "inherit" });
  writeFileSync(installed, readFileSync(requirements));
  return interpreter;
}

/** Gives the peer the very same examples. Returns its predictions for `test`, and the CPU time of its training. */
export function runPeer(learner, options, train, test) {
  const folder = mkdtempSync(join(tmpdir(), "movelake-bench-"));
  try {
    writeFileSync(join(folder, "task.json"), JSON.stringify({ learner, options, features: train.features }));
    writeFileSync(join(folder, "train.f32"), train.values);
    writeFileSync(join(folder, "targets.f64"), train.targets);
    writeFileSync(join(folder, "test.f32"), test.values);
    const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
    const seconds = Number(execFileSync(python(), [here("peer.py"), folder], { encoding: "utf8", env }));
    const predictions = new Float64Array(Uint8Array.from(readFileSync(join(folder, "predictions.f64"))).buffer);
    return { predictions, seconds };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
