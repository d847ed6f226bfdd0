import type { Sample } from "./format.js";
import { endOfString } from "./json.js";

const MAX_DEPTH = 8;
/** What shows that a list holds providers' whole replies. */
const LISTED_REPLIES = ["[].result", "[].ctatt", "[].entity[]", "[].data.stations[]", "[].data.bikes[]"];
const outlines = new WeakMap<Sample, ReadonlySet<string>>();

/**
 * The paths in the first JSON value of a sample, such as `data.stations[]` and `data.stations[].lat`. A sample may
 * stop anywhere, so it can't be parsed. Empty when the sample is not JSON. A list of whole replies has the paths of one.
 */
export function outlineOf(sample: Sample): ReadonlySet<string> {
  let outline = outlines.get(sample);
  if (!outline) {
    outline = /^\s*[[{]/.test(sample.text) ? pathsIn(sample.text) : new Set();
    if (LISTED_REPLIES.some(outline.has, outline))
      outline = new Set([...outline].map((path) => path.slice(3)).filter(Boolean));
    outlines.set(sample, outline);
  }
  return outline;
}

/** Whether the sample has any of these paths. */
export function hasPath(sample: Sample, ...paths: readonly string[]): boolean {
  const outline = outlineOf(sample);
  return paths.some((path) => outline.has(path));
}

/** Whether the sample is an object with some of these members and no others, as error replies are. */
export function hasOnly(sample: Sample, ...members: readonly string[]): boolean {
  const paths = [...outlineOf(sample)];
  return paths.length > 0 && paths.every((path) => members.includes(path.split(/[.[]/, 1)[0]!));
}

function pathsIn(text: string): Set<string> {
  const paths = new Set<string>();
  const open: { path: string; isList: boolean }[] = [];
  let path = "";
  let expectsKey = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') {
      const end = endOfString(text, at);
      if (expectsKey && open.length <= MAX_DEPTH) {
        const parent = open.at(-1)!.path;
        path = (parent && `${parent}.`) + text.slice(at + 1, Math.min(end, at + 100));
        paths.add(path);
      }
      expectsKey = false;
      at = end;
    } else if (char === "{" || char === "[") {
      const parent = open.at(-1);
      if (parent?.isList) path = parent.path;
      if (char === "[" && open.length < MAX_DEPTH) {
        path += "[]";
        paths.add(path);
      }
      open.push({ path, isList: char === "[" });
      expectsKey = char === "{";
    } else if (char === "}" || char === "]") {
      open.pop();
      if (open.length === 0) break;
    } else if (char === ",") expectsKey = !open.at(-1)!.isList;
  }
  return paths;
}
