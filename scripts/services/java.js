import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { compiledClasses, mavenJars } from "./install.js";

export function launcherPath(file) {
  return fileURLToPath(new URL(`launchers/${file}`, import.meta.url));
}

/** The class path of some Maven artifacts and, if one is named, of a launcher compiled against them. */
export async function classPathOf(name, artifacts, launcher) {
  const jars = join(await mavenJars(name, artifacts), "*");
  if (!launcher) return jars;
  return [await compiledClasses(name, launcherPath(launcher), jars), jars].join(delimiter);
}

/** Options for a small server that shares its machine: a quick start counts for more than top speed. */
export function javaOptions(classPath, heapMegabytes) {
  return [
    `-Xmx${heapMegabytes}m`,
    "-Xms128m",
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-XX:-UsePerfData",
    "-Djava.net.preferIPv4Stack=true",
    "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
    "-Dorg.slf4j.simpleLogger.showDateTime=true",
    "-cp",
    classPath,
  ];
}
