import { spawn } from "node:child_process";
import { once } from "node:events";
import { eventually } from "./eventually.js";
import { BIN } from "./movelake.js";

/**
 * Starts `movelake demo` on a free port, and resolves once it has printed its address. It is killed when test `t`
 * ends; `stop` ends it as Ctrl-C would, and resolves to its exit code once its history's process has gone too.
 */
export async function startDemo(t, words, { bin = BIN, ...options } = {}) {
  const child = spawn(process.execPath, [bin, "demo", "--port", "0", ...words], options);
  const closed = once(child, "close");
  t.after(() => child.kill("SIGKILL") && closed);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));

  const printed = async (pattern) => {
    const isSettled = () => pattern.test(output) || child.exitCode !== null || output.includes("is incomplete");
    const failure = () => new Error(`The demo didn't print ${pattern}:\n${output}`);
    await eventually(() => isSettled() || Promise.reject(failure()), { limitMs: 600_000 });
    return pattern.exec(output) ?? Promise.reject(failure());
  };
  const [, url] = await printed(/Movelake is at (\S+)\/ /);
  return {
    url,
    printed,
    output: () => output,
    async stop() {
      child.kill("SIGINT");
      return (await closed)[0];
    },
  };
}
