import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { codeOf, messageOf, UserError } from "../base/errors.js";
import { isSecretName, spellingsOf } from "../base/secrets.js";
import { decodeText, unicodeEncodingOf } from "../base/text.js";
import { type Config, configSchema, secretsOf } from "./config.js";
import type { SourceConfig } from "./feeds.js";
import { plainKey } from "./values.js";

const DEFAULT_FILES = ["movelake.yaml", "movelake.yml"];

export interface ConfigOptions {
  /** The formats that a source may name. Default: any. */
  formats?: readonly string[];
  /** Default: the process's. */
  env?: Readonly<Record<string, string | undefined>>;
  /** False for a command that polls nothing, and so has no need of the feeds' keys. Default: true. */
  needsFeedSecrets?: boolean;
  /** Told of what had to be guessed. */
  warn?(message: string): void;
}

interface Fault {
  path: readonly PropertyKey[];
  message: string;
}

/** The file that is named, else `movelake.yaml` in the working folder, else the defaults. */
export function loadConfig(file: string | undefined, options: ConfigOptions = {}): Config {
  const path = file ?? DEFAULT_FILES.find((name) => existsSync(name));
  if (path === undefined) return configOf({});
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const reason = codeOf(error) === "ENOENT" ? "there is no such file" : messageOf(error);
    throw new UserError("BAD_CONFIG", `Cannot read the configuration ${path}: ${reason}.`);
  }
  const text = decodeText(bytes);
  if (!isUtf8(bytes) && !unicodeEncodingOf(bytes)) {
    const lines = text.split(/\r\n?|\n/);
    const at = lines.findIndex((line) => /^[^#]*[^\p{ASCII}]/u.test(line));
    const doubt =
      "this is not UTF-8, and was read as windows-1252. If its letters come out wrong, save the file as UTF-8";
    if (at >= 0) options.warn?.(`${path}, line ${at + 1}: ${doubt}.`);
  }
  return parseConfig(text, path, options);
}

/** Settings given as data, in the shape of the file. */
export function configOf(settings: unknown, options: ConfigOptions = {}): Config {
  return validate(settings, [], options, ({ path, message }) => `${path.join(".")} ${message}.`);
}

export function parseConfig(text: string, name: string, options: ConfigOptions = {}): Config {
  const lines = new LineCounter();
  // Text that is copied from a web page has no-break spaces where YAML needs plain ones.
  const spaced = text.replace(/^[ \u00a0-]+|:\u00a0+/gm, (gap) => gap.replaceAll("\u00a0", " "));
  // Inside `{…}` or `[…]`, YAML would read the braces of `${NAME}` as its own.
  const marked = spaced.replace(/\r\n?/g, "\n").replace(/\$\{(\w+(?::-[^}\n]*)?)\}/g, "\uE000$1\uE001");
  const document = parseDocument(marked, { schema: "failsafe", merge: true, lineCounter: lines, prettyErrors: false });
  const at = (offset: number): string => `${name}, line ${lines.linePos(offset).line}`;
  const starFault = (offset: number): UserError =>
    new UserError("BAD_CONFIG", `${at(offset)}: YAML reads a leading * as a reference. Put the value in quotes.`);
  const [syntax] = document.errors;
  if (syntax?.code === "BAD_ALIAS" && marked[syntax.pos[0]] === "*") throw starFault(syntax.pos[0]);
  if (syntax) throw new UserError("BAD_CONFIG", `${at(syntax.pos[0])}: this is not valid YAML. ${syntax.message}.`);

  const secrets: string[] = [];
  visit(document, {
    Alias(_, node) {
      if (!node.resolve(document)) throw starFault(node.range?.[0] ?? 0);
    },
    Scalar(_, node, ancestors) {
      const keys = ancestors.flatMap((each) => ("key" in each && isScalar(each.key) ? [String(each.key.value)] : []));
      if (node.type === "PLAIN" && /^(~|null)$/i.test(String(node.value))) node.value = "";
      node.value = String(node.value ?? "").replace(
        /\uE000(\w+)(?::-([^\uE001]*))?\uE001/g,
        (_all, variable, fallback) => {
          const inFeeds = plainKey(keys[0] ?? "") === "feeds";
          const value = (options.env ?? process.env)[variable]?.trim() || (fallback as string | undefined);
          if (value === undefined && inFeeds && options.needsFeedSecrets === false) {
            return String(node.value).startsWith("\uE000") && keys.at(-1) === "url" ? "http://unset.invalid" : "unset";
          }
          if (value === undefined) {
            const fault = `${keys.join(".")} needs the environment variable ${variable}, which is not set`;
            throw new UserError("BAD_CONFIG", `${at(node.range?.[0] ?? 0)}: ${fault}.`);
          }
          if (isSecretName(variable)) secrets.push(value);
          return value;
        },
      );
    },
  });
  return validate(document.toJS() || {}, secrets, options, ({ path, message }) => {
    return `${at(offsetOf(document, path))}: ${path.join(".") || "the file"} ${message}.`;
  });
}

function validate(
  settings: unknown,
  secrets: string[],
  options: ConfigOptions,
  word: (fault: Fault) => string,
): Config {
  const { data, error } = configSchema.safeParse(settings);
  const faults: Fault[] = [...(error?.issues ?? [])];
  for (const { id, sources } of data?.feeds ?? []) {
    sources.forEach(({ format }, at) => {
      if (format === undefined || options.formats?.includes(format.toLowerCase()) !== false) return;
      const path = ["feeds", id, ...(sources.every((each) => each.format === format) ? [] : ["sources", at]), "format"];
      faults.push({ path, message: `must be one of: ${options.formats?.join(", ")}` });
    });
  }
  if (!data || faults.length > 0) throw new UserError("BAD_CONFIG", [...new Set(faults.map(word))].join("\n"));
  return withSecrets({ ...data, secrets: spellingsOf(secrets) });
}

/** Adds the credentials of the feeds' sources to those that are known. */
export function withSecrets(config: Config): Config {
  const tokens = [config.server.readToken, config.server.writeToken].filter((token) => token !== undefined);
  const all = new Set([
    ...config.secrets,
    ...tokens,
    ...config.feeds.flatMap((feed) => feed.sources.flatMap(secretsOf)),
  ]);
  const secrets = [...all].sort((a, b) => b.length - a.length);
  // A source is named after the end of its URL's path, which is where some providers want their key.
  const safelyNamed = (source: SourceConfig, at: number): SourceConfig =>
    source.url && secrets.some((secret) => source.name.includes(secret))
      ? { ...source, name: `url-${at + 1}` }
      : source;
  const feeds = config.feeds.map((feed) => ({ ...feed, sources: feed.sources.map(safelyNamed) }));
  return { ...config, feeds, secrets };
}

/** Where a key stands in the file; for one that is missing, where its section does. */
function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    if (isMap(node)) {
      const keyed = node.items.filter(({ key }) => plainKey(String(key)) === plainKey(step));
      const pair = keyed.find(({ key }) => String(key) === step) ?? keyed[0];
      if (!pair) continue;
      offset = (isNode(pair.key) ? pair.key.range?.[0] : undefined) ?? offset;
      node = pair.value;
    } else if (isSeq(node)) {
      node = node.items[Number(step)];
      offset = (isNode(node) ? node.range?.[0] : undefined) ?? offset;
    }
  }
  return offset;
}
