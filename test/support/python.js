import { readFileSync } from "node:fs";
import { pythonWith } from "../../scripts/services/install.js";

export const requirements = readFileSync(new URL("../requirements.txt", import.meta.url), "utf8")
  .split("\n")
  .map((line) => line.trim())
  .filter((line) => line !== "" && !line.startsWith("#"));

/** The path of an interpreter that has test/requirements.txt. The first call on a machine installs them. */
export function python() {
  return pythonWith("test-python", requirements);
}
