import assert from "node:assert/strict";
import { eventually } from "./eventually.js";
import { post } from "./movelake.js";

export const pageNames = (page) => page.getByRole("navigation").getByRole("link").allInnerTexts();
export const paramOf = (page, name) => new URLSearchParams(page.url().split("?")[1]).get(name);
export const card = (title) => `section[aria-label^="${title}"]`;

/** Opens each page by its link, and checks what must hold on all. `inspect` is told each page's name. */
export async function tour({ page, settled, faults }, inspect = () => {}) {
  for (const name of await pageNames(page)) {
    await page.getByRole("navigation").getByRole("link", { name }).click();
    await page.locator("nav [aria-current]", { hasText: name }).waitFor();
    await settled();
    assert.deepEqual(await page.getByRole("alert").allInnerTexts(), [], name);
    assert.doesNotMatch(await page.locator("main").innerText(), /\b(NaN|undefined|null|Invalid Date)\b/, name);
    const overflow = await page.locator("main").evaluate((main) => main.scrollWidth - main.clientWidth);
    assert.equal(overflow, 0, `${name} is wider than the window`);
    await inspect(name);
  }
  assert.deepEqual(faults, []);
}

/** Every card links to the playground, with a query that the server answers. */
export async function assertLinksRun(page, url) {
  const links = await page.locator("a.playground-link").evaluateAll((all) => all.map(({ hash }) => hash.slice(1)));
  assert.ok(links.length >= Math.max(1, await page.locator("section.card").count()));
  for (const params of [...new Set(links)].map((link) => new URLSearchParams(link))) {
    assert.ok(await post(url, params.get("query"), JSON.parse(params.get("variables"))));
  }
}

/** The pixels that one of the map's two overlays has painted: how many, and a sum that changes when they move. */
export function painted(page, overlay) {
  return page.locator(`canvas.${overlay}`).evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let [count, sum] = [0, 0];
    for (let at = 3; at < data.length; at += 4) [count, sum] = [count + Math.sign(data[at]), sum + at * data[at]];
    return { count, sum };
  });
}

export async function clickMiddleOfMap(page) {
  const { x, y, width, height } = await page.locator(".map").boundingBox();
  await page.mouse.click(x + width / 2, y + height / 2);
}

async function editorsLoaded(page) {
  for (const editor of [".graphiql-query-editor", ".graphiql-editor-tool", ".result-window"]) {
    await page.locator(`${editor} .CodeMirror`).first().waitFor({ state: "attached" });
  }
}

/** Runs the playground's open tab, and resolves to the answer once it has the field. */
export async function runInPlayground(page, field) {
  await editorsLoaded(page);
  await page.locator(".graphiql-execute-button").click();
  return eventually(async () => {
    const text = await page.locator(".result-window .CodeMirror").evaluate((editor) => editor.CodeMirror.getValue());
    assert.ok(JSON.parse(text).data?.[field], text.slice(0, 500));
    return JSON.parse(text).data[field];
  });
}

/** Runs every example, and resolves to their names. Each must answer with a list that isn't empty. */
export async function runExamples({ page, visit, faults }) {
  await visit("playground/");
  const tabs = page.locator(".graphiql-tab-button");
  await editorsLoaded(page);
  const names = await tabs.allInnerTexts();
  for (const [index, name] of names.entries()) {
    await tabs.nth(index).click();
    const field = await eventually(async () => {
      const text = await page
        .locator(".graphiql-query-editor .CodeMirror")
        .evaluate((editor) => editor.CodeMirror.getValue());
      return new RegExp(`^\\w+ ${name}\\b.*\\n +(\\w+)`, "m").exec(text)[1];
    });
    assert.ok((await runInPlayground(page, field)).length > 0, `${name} answers with nothing`);
    if (name !== "Live") continue;
    await page.getByRole("button", { name: /^Stop query/ }).click();
    await page.getByRole("button", { name: /^Execute query/ }).waitFor();
  }
  assert.deepEqual(faults, []);
  return names;
}
