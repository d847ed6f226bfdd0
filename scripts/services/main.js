import { join } from "node:path";
import { parseArgs } from "node:util";
import { cacheFolder } from "./install.js";
import { SERVERS } from "./servers.js";
import { NAMES, PORT_COUNT, portsFrom, Services } from "./services.js";

const USAGE = `Usage: npm run services -- start|stop|restart|status|install [${NAMES.join("|")}]... [options]

Runs real servers on loopback; without a name, all of them. They are installed on first use into
${cacheFolder} (MOVELAKE_SERVICES_CACHE moves that).

  --state DIR      where their data, logs and process ids go (default: "state" in that folder)
  --first-port N   use ${PORT_COUNT} ports from N on, not the usual ones; the state folder remembers them

s3 is moto, a stand-in that forgets its objects when it stops.`;

function usageError(message) {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  const options = { state: { type: "string" }, "first-port": { type: "string" }, help: { type: "boolean" } };
  try {
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return usageError(error.message);
  }
}

const { values, positionals } = readArguments();
if (values.help) {
  console.log(USAGE);
  process.exit(0);
}
const [action = "start", ...chosen] = positionals;
const unknown = chosen.find((name) => !NAMES.includes(name));
const firstPort = values["first-port"] === undefined ? undefined : Number(values["first-port"]);
if (!["start", "stop", "restart", "status", "install"].includes(action)) usageError(`There is no action "${action}".`);
if (unknown !== undefined) usageError(`There is no service "${unknown}".`);
if (firstPort !== undefined && !(Number.isInteger(firstPort) && firstPort > 0 && firstPort + PORT_COUNT <= 65536)) {
  usageError("--first-port takes a port number.");
}

const names = chosen.length > 0 ? [...new Set(chosen)] : NAMES;
const folder = values.state ?? join(cacheFolder, "state");
const services = new Services({ folder, ports: firstPort && portsFrom(firstPort) });
try {
  if (action === "install") for (const name of names) await SERVERS[name].install();
  else if (action !== "status") await services[action](...names);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
for (const name of names) {
  const pid = services.pid(name);
  console.log(`${name.padEnd(6)} ${pid === undefined ? "stopped" : `${services.address(name)} (pid ${pid})`}`);
}
