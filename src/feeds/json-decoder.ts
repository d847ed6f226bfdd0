import { UserError } from "../base/errors.js";
import { inBatches } from "./batches.js";
import { Batch, type DecodeContext, type Format } from "./format.js";
import { parseJson } from "./json.js";
import { replyText } from "./reply-text.js";

/** The rows of one reply. Throws a `UserError` for an error reply, or for another provider's. */
export type ReplyReader = (json: unknown, context: DecodeContext) => Batch;

/** The lines of a recording that has a whole reply on each; undefined for any other text. */
function replyLines(text: string): string[] | undefined {
  const firstBreak = text.indexOf("\n");
  if (firstBreak === -1 || !/^\s*[[{].*[\]}]\s*$/s.test(text.slice(0, firstBreak))) return undefined;
  try {
    parseJson(text.slice(0, firstBreak));
  } catch {
    return undefined;
  }
  return text.split("\n").filter((line) => line.trim() !== "");
}

/** Reads one reply, or JSON Lines of them. There, a bad reply is a reject, unless no reply can be read. */
export function* readReplies(text: string, read: ReplyReader, context: DecodeContext): Generator<Batch> {
  const trimmed = text.trim();
  const lines = trimmed.includes("\n") ? replyLines(trimmed) : undefined;
  if (!lines) {
    yield* inBatches(read(parseJson(trimmed), context));
    return;
  }
  const refused = new Batch();
  for (const line of lines) {
    try {
      yield* inBatches(read(parseJson(line), context));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      refused.reject("bad_reply", error.message, line.trim());
    }
  }
  if (refused.size === lines.length) throw new UserError("BAD_INPUT", refused.rejects[0]!.detail);
  if (refused.size > 0) yield* inBatches(refused);
}

/** A format's `decode`. `codePage` is what copies that aren't Unicode are usually in. */
export function jsonDecoder(read: ReplyReader, codePage?: string): Format["decode"] {
  return async function* (input, context) {
    yield* readReplies(replyText(await input.bytes(), context, codePage), read, context);
  };
}
