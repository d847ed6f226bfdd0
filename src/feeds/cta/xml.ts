import iconv from "iconv-lite";
import { SaxesParser } from "saxes";
import { messageOf, UserError } from "../../base/errors.js";
import { MAX_NESTING, nestedTooDeeply, quoted } from "../json.js";

interface Element {
  members: Map<string, unknown[]>;
  text: string;
}

/** The code page that an XML declaration names, for bytes that turn out not to be Unicode. */
export function declaredCodePage(bytes: Uint8Array): string | undefined {
  const name = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 100)))?.[1];
  return name && !/^utf/i.test(name) && iconv.encodingExists(name) ? name : undefined;
}

function contentOf({ members, text }: Element): unknown {
  if (members.size === 0) return text.trim();
  return Object.fromEntries([...members].map(([name, values]) => [name, values.length === 1 ? values[0] : values]));
}

/**
 * XML in the shape of the CTA's own JSON: an attribute is `@name`, and an element that repeats is a list. saxes reads
 * no DTD, so a document's own entities are errors and are never expanded.
 */
export function xmlAsJson(text: string): unknown {
  const open: Element[] = [{ members: new Map(), text: "" }];
  const addText = (piece: string): void => {
    open.at(-1)!.text += piece;
  };
  const parser = new SaxesParser();
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ attributes }) => {
    if (open.length > MAX_NESTING) throw nestedTooDeeply();
    const members = Object.entries(attributes).map(([name, value]): [string, unknown[]] => [`@${name}`, [value]]);
    open.push({ members: new Map(members), text: "" });
  });
  parser.on("closetag", ({ name }) => {
    const content = contentOf(open.pop()!);
    const { members } = open.at(-1)!;
    if (!members.get(name)?.push(content)) members.set(name, [content]);
  });
  try {
    parser.write(text.trim()).close();
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError("BAD_INPUT", `Its XML is cut short or malformed: ${quoted(messageOf(error))}.`);
  }
  return contentOf(open[0]!);
}
