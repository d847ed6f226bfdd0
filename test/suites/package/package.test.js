// Installs Movelake as its users do, so it needs git and the npm registry.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { startDemo } from "#support/demo.js";
import { tempFolder } from "#support/lake.js";

const CHECKOUT = fileURLToPath(new URL("../../../", import.meta.url));

async function run(cwd, command, ...words) {
  const failed = (error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`));
  return (await promisify(execFile)(command, words, { cwd, maxBuffer: 2 ** 26 }).catch(failed)).stdout;
}

/** The checkout's files as they are now, committed to a new repository. It holds nothing that is built or ignored. */
async function repositoryCopy() {
  const copy = tempFolder();
  const listed = await run(CHECKOUT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of listed.split("\0").filter((name) => name && existsSync(join(CHECKOUT, name)))) {
    cpSync(join(CHECKOUT, file), join(copy, file));
  }
  await run(copy, "git", "init", "--quiet");
  await run(copy, "git", "add", "--all");
  await run(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.org",
    "commit",
    "--quiet",
    "-m",
    "Copy",
  );
  return copy;
}

async function install(source) {
  const project = tempFolder();
  writeFileSync(
    join(project, "package.json"),
    JSON.stringify({ name: "users-project", private: true, type: "module" }),
  );
  await run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  return project;
}

const POSITIONS = `vehicle_id,timestamp,latitude,longitude
7,2024-05-01T10:00:00Z,52.1,21.0
7,2024-05-01T10:00:30Z,52.2,21.0
`;

const PROGRAM = `import { createClient } from "movelake/client";

export async function run(url: string): Promise<[feeds: string[], buses: number, stops: number]> {
  const client = createClient({ url });
  const { feeds } = await client.query({ feeds: { id: true } });
  // @ts-expect-error: the name was not selected
  feeds[0]?.name;
  const stops = await client.exportTable("stops", { feed: "buses" });
  for await (const { vehicles } of client.subscribe({ vehicles: { $: { feed: "buses" }, id: true } })) {
    if (vehicles.length > 0) return [feeds.map(({ id }) => id), vehicles.length, stops.numRows];
  }
  throw new Error("The subscription ended.");
}
`;

/** A page, and the scripts and styles that it names. */
async function assertServesPage(url) {
  const page = await fetch(url);
  assert.match(`${page.status} ${page.headers.get("content-type")}`, /^200 text\/html/, url);
  const assets = [...(await page.text()).matchAll(/(?:src|href)="([^"]+\.(?:js|css))"/g)];
  assert.ok(assets.length > 0, `${url} names no script`);
  for (const [, path] of assets) {
    const asset = await fetch(new URL(path, page.url));
    assert.match(`${asset.status} ${asset.headers.get("content-type")}`, /^200 \w+\/(javascript|css)/, path);
    await asset.arrayBuffer();
  }
}

async function assertWorks(t, project) {
  const bin = join(project, "node_modules/.bin/movelake");
  writeFileSync(join(project, "positions.csv"), POSITIONS);
  await run(project, bin, "import", "positions.csv", "--feed", "mine");
  const counted = await run(project, bin, "sql", "SELECT count(*) AS n FROM vehicle_locations", "--output", "json");
  assert.deepEqual(JSON.parse(counted), [{ n: 2 }]);

  writeFileSync(join(project, "program.ts"), PROGRAM);
  const tsc = join(CHECKOUT, "node_modules/typescript/bin/tsc");
  await run(project, process.execPath, tsc, "--strict", "--module", "nodenext", "--skipLibCheck", "program.ts");

  const demo = await startDemo(t, ["--lake", tempFolder(), "--days", "0.02", "--no-models"], { bin, cwd: project });
  await demo.printed(/The demo is complete\.\n/);
  const [feeds, buses, stops] = await (await import(pathToFileURL(join(project, "program.js")))).run(demo.url);
  assert.ok(feeds.includes("buses") && !feeds.includes("mine") && buses > 20 && stops > 100);
  await assertServesPage(`${demo.url}/`);
  await assertServesPage(`${demo.url}/playground/`);
  assert.equal(await demo.stop(), 0);
}

test("installed from the tarball", async (t) => {
  const packed = tempFolder();
  await run(CHECKOUT, "npm", "pack", "--pack-destination", packed);
  const project = await install(join(packed, readdirSync(packed)[0]));
  const shipped = readdirSync(join(project, "node_modules/movelake"));
  assert.ok(
    shipped.includes("schema.graphql") && !shipped.includes("test") && !shipped.includes("src"),
    shipped.join(),
  );
  await assertWorks(t, project);
});

test("installed from a git URL", async (t) => {
  await assertWorks(t, await install(`git+${pathToFileURL(await repositoryCopy())}`));
});
