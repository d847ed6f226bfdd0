import { UserError } from "../base/errors.js";
import { inBatches } from "./batches.js";
import { Batch, type DecodeContext, type Format } from "./format.js";
import { endOfString, parseJson } from "./json.js";
import { objectOf } from "./json-values.js";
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

/** The values of a text that has one after another, however each is laid out. The last may be cut short. */
function appendedValues(text: string): string[] {
  const values: string[] = [];
  let start = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') at = endOfString(text, at);
    else if (char === "{" || char === "[") depth++;
    else if ((char === "}" || char === "]") && --depth === 0) {
      const gap = /^\s*,?\s*(?=[[{]|$)/.exec(text.slice(at + 1, at + 100))?.[0];
      if (gap === undefined) break;
      values.push(text.slice(start, at + 1));
      start = at + 1 + gap.length;
    }
  }
  return start < text.length ? [...values, text.slice(start)] : values;
}

/** Whether this is a provider's whole reply, and so a list of them a recording. `outlineOf` knows the same marks. */
function isWholeReply(json: unknown): boolean {
  const { result, ctatt, entity, data } = objectOf(json);
  return [result, ctatt, entity, objectOf(data).stations, objectOf(data).bikes].some((mark) => mark !== undefined);
}

/** Reads the replies of a recording. A bad one is a reject, unless none can be read. */
export function* readRecording<Saved>(replies: readonly Saved[], read: (reply: Saved) => Batch): Generator<Batch> {
  const refused = new Batch();
  for (const reply of replies) {
    try {
      yield* inBatches(read(reply));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      refused.reject("bad_reply", error.message, typeof reply === "string" ? reply.trim() : JSON.stringify(reply));
    }
  }
  if (refused.size === replies.length) throw new UserError("BAD_INPUT", refused.rejects[0]!.detail);
  if (refused.size > 0) yield* inBatches(refused);
}

/** Reads one reply, or a recording: replies one to a line, one after another, or in a list. */
export function* readReplies(text: string, read: ReplyReader, context: DecodeContext): Generator<Batch> {
  const trimmed = text.trim();
  const readText = (reply: string): Batch => read(parseJson(reply), context);
  const lines = trimmed.includes("\n") ? replyLines(trimmed) : undefined;
  if (lines) return yield* readRecording(lines, readText);
  let json: unknown;
  try {
    json = parseJson(trimmed);
  } catch (error) {
    // A recording's first line may be the end of a reply, as in a rotated log, or a gateway's plain words.
    const second = trimmed.indexOf("\n") + 1;
    const later = trimmed.startsWith('{"', second) ? replyLines(`${trimmed.slice(second)}\n`) : undefined;
    if (later) return yield* readRecording([trimmed.slice(0, second), ...later], readText);
    const values = /^[[{]/.test(trimmed) ? appendedValues(trimmed) : [];
    if (values.length < 2) throw error;
    return yield* readRecording(values, readText);
  }
  if (Array.isArray(json) && isWholeReply(json[0])) yield* readRecording(json, (reply) => read(reply, context));
  else yield* inBatches(read(json, context));
}

/** A format's `decode`. `codePage` is what copies that aren't Unicode are usually in. */
export function jsonDecoder(read: ReplyReader, codePage?: string): Format["decode"] {
  return async function* (input, context) {
    yield* readReplies(replyText(await input.bytes(), context, codePage), read, context);
  };
}
