// Installs Java and Python packages into a cache that every clone of the project shares.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";

export const cacheFolder = process.env.MOVELAKE_SERVICES_CACHE || join(homedir(), ".cache", "movelake-services");

const WHERE_TO_GET = {
  mvn: "Maven (Debian: maven)",
  java: "Java 17 or 21 (Debian: default-jdk-headless)",
  javac: "a JDK, 17 or 21 (Debian: default-jdk-headless)",
  python3: "Python 3.10 or newer (Debian: python3-venv)",
  "redis-server": "Redis (Debian: redis-server)",
};

/** Runs a program to its end. What it printed is shown only if it fails. */
export function run(command, args, options = {}) {
  return new Promise((resolve, reject) => {
    const child = spawn(command, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
    let output = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
    child.on("error", (error) => {
      const missing = error.code === "ENOENT" && WHERE_TO_GET[command];
      reject(missing ? new Error(`${command} is not on the PATH. Install ${missing}.`) : error);
    });
    child.on("close", (code) => {
      if (code === 0) resolve(output);
      else reject(new Error(`${command} ended with ${code}:\n${output.slice(-4000)}`));
    });
  });
}

function holderIsGone(lock) {
  try {
    const pid = Number(readFileSync(lock, "utf8"));
    if (pid > 0) process.kill(pid, 0);
    return false;
  } catch (error) {
    return error.code === "ESRCH";
  }
}

async function takeLock(lock) {
  for (;;) {
    try {
      return writeFileSync(lock, String(process.pid), { flag: "wx" });
    } catch (error) {
      if (error.code !== "EEXIST") throw error;
      if (holderIsGone(lock)) rmSync(lock, { force: true });
      else await delay(500);
    }
  }
}

/** The folder that `build` fills for this recipe. A changed recipe gets a new folder; a build cut short is redone. */
async function installed(name, recipe, build) {
  const folder = join(cacheFolder, `${name}-${createHash("sha256").update(recipe).digest("hex").slice(0, 12)}`);
  const marker = join(folder, "installed");
  if (existsSync(marker)) return folder;
  mkdirSync(cacheFolder, { recursive: true });
  await takeLock(`${folder}.lock`);
  try {
    if (existsSync(marker)) return folder;
    console.error(`Installing ${name} into ${folder}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    await build(folder);
    writeFileSync(marker, recipe);
    return folder;
  } finally {
    rmSync(`${folder}.lock`, { force: true });
  }
}

function pomOf(artifacts) {
  const dependencies = artifacts.map((coordinates) => {
    const [group, artifact, version] = coordinates.split(":");
    return `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version></dependency>`;
  });
  return `<project><modelVersion>4.0.0</modelVersion>
<groupId>movelake</groupId><artifactId>service</artifactId><version>1</version>
<dependencies>${dependencies.join("\n")}</dependencies></project>`;
}

/** The folder of the jars of some `group:artifact:version` and of all that they need. */
export async function mavenJars(name, artifacts) {
  const folder = await installed(name, artifacts.join("\n"), async (cwd) => {
    writeFileSync(join(cwd, "pom.xml"), pomOf(artifacts));
    const goal = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies";
    await run("mvn", ["-B", "-q", goal, "-DoutputDirectory=jars", "-DincludeScope=runtime"], { cwd });
  });
  return join(folder, "jars");
}

/** The folder of the classes of one Java file. */
export function compiledClasses(name, source, classPath) {
  return installed(`${name}-launcher`, `${classPath}\n${readFileSync(source, "utf8")}`, (folder) =>
    run("javac", ["-proc:none", "-cp", classPath, "-d", folder, source]),
  );
}

/** The interpreter of a virtual environment that has the given packages. */
export async function pythonWith(name, requirements) {
  const folder = await installed(name, requirements.join("\n"), async (venv) => {
    await run("python3", ["-m", "venv", venv]);
    await run(join(venv, "bin", "python"), ["-m", "pip", "install", "--quiet", "--no-compile", ...requirements]);
  });
  return join(folder, "bin", "python");
}
