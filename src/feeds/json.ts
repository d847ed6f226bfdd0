import { isUtf8 } from "node:buffer";
import { messageOf, UserError } from "../base/errors.js";
import { decodeText, unicodeEncodingOf } from "../base/text.js";

/** No feed nests a tenth as deep, and code that walks a value recursively is safe up to here. */
export const MAX_NESTING = 100;
/** 2^53 has 16 digits, so an integer of that length may lose its last ones as a number. */
const UNSAFE_DIGITS = 16;
const MAX_ERROR_REPLY_BYTES = 16 * 1024;

/** A payload's text. `encoding` is the code page of bytes that are not Unicode. */
export function payloadText(bytes: Uint8Array, encoding?: string): string {
  if (unicodeEncodingOf(bytes) || !isUtf8(bytes)) return decodeText(bytes, encoding);
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
}

/** Someone else's words, on one line and short enough for a message. */
export function quoted(text: string): string {
  const line = text
    .slice(0, 2000)
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
  return `"${line.length > 200 ? `${line.slice(0, 200)}…` : line}"`;
}

/** The refusal of a body that isn't even meant as `expected`: nothing, a web page, or a server's plain words. */
export function notAFeed(text: string, expected: string): UserError {
  const head = text.trimStart().slice(0, 4000);
  if (head === "") return new UserError("BAD_INPUT", `It is empty, where ${expected} was expected.`);
  if (isWebPage(head)) {
    const title = /<(?:title|h1)[^<>]*>([^<]+)/i.exec(head)?.[1];
    const titled = title ? ` titled ${quoted(title)}` : "";
    return new UserError("BAD_INPUT", `It is a web page${titled}, not ${expected}: probably an error page.`);
  }
  return new UserError("BAD_INPUT", `It is not ${expected}; it says ${quoted(head)}.`);
}

/** Whether text has control characters other than white space. */
export function isBinary(text: string): boolean {
  return /[^\P{Cc}\s]/u.test(text);
}

export function isWebPage(text: string): boolean {
  return /^\s*</.test(text) && /<(?:!doctype html|html|head|body|title|h1)[\s>]/i.test(text.slice(0, 1000));
}

/** The index of the quote that closes the string opened at `open`; the text's length if none does. */
export function endOfString(text: string, open: number): number {
  for (let at = text.indexOf('"', open + 1); at !== -1; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text.charCodeAt(before) === 0x5c) before--;
    if ((at - before) % 2 === 1) return at;
  }
  return text.length;
}

export function nestedTooDeeply(): UserError {
  return new UserError("BAD_INPUT", `It is nested more than ${MAX_NESTING} levels deep, which no feed is.`);
}

/** Checks the nesting, quotes integers that a number would round, and turns Python's NaN and Infinity into null. */
function prepare(text: string): string {
  let prepared = "";
  let copied = 0;
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= 0x20) continue;
    if (code === 0x22) at = endOfString(text, at);
    else if (code === 0x7b || code === 0x5b) {
      if (++depth > MAX_NESTING) throw nestedTooDeeply();
    } else if (code === 0x7d || code === 0x5d) depth--;
    else if (code !== 0x2c && code !== 0x3a) {
      let end = at + 1;
      while (isInLiteral(text.charCodeAt(end))) end++;
      const isSuspect = end - at >= UNSAFE_DIGITS || code === 0x4e || code === 0x49 || code === 0x2d;
      const replacement = isSuspect ? respell(text.slice(at, end)) : undefined;
      if (replacement !== undefined) {
        prepared += text.slice(copied, at) + replacement;
        copied = end;
      }
      at = end - 1;
    }
  }
  return copied === 0 ? text : prepared + text.slice(copied);
}

/** Digits, letters, signs and the decimal point. */
function isInLiteral(code: number): boolean {
  const lower = code | 0x20;
  return (code >= 0x2d && code <= 0x39) || code === 0x2b || (lower >= 0x61 && lower <= 0x7a);
}

function respell(literal: string): string | undefined {
  if (literal === "NaN" || literal === "Infinity" || literal === "-Infinity") return "null";
  if (literal.length < UNSAFE_DIGITS) return undefined;
  const digits = /^(-?\d+)(?:\.0+)?$/.exec(literal)?.[1];
  return digits !== undefined && digits.length >= UNSAFE_DIGITS ? `"${digits}"` : undefined;
}

/** Parses one JSON value. Integers of 16 digits or more come out as text, so that ids stay exact. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(prepare(text));
  } catch (error) {
    if (!/^\s*[[{]/.test(text)) throw notAFeed(text, "JSON");
    if (error instanceof UserError) throw error;
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const where = position ? ` at line ${text.slice(0, Number(position)).split("\n").length}` : "";
    const fault = /[\]}]/.test(text.trimEnd().slice(-1)) ? `is malformed${where}` : "is cut short";
    throw new UserError("BAD_INPUT", `Its JSON ${fault}: ${quoted(messageOf(error))}.`, { cause: error });
  }
}

export function readJson(bytes: Uint8Array, encoding?: string): unknown {
  return parseJson(payloadText(bytes, encoding));
}

/** The text of a body that is small enough to be an error reply; else undefined. */
export function shortText(body: Uint8Array): string | undefined {
  return body.length > MAX_ERROR_REPLY_BYTES ? undefined : payloadText(body);
}

/** The value of a body that is JSON and small enough to be an error reply; else undefined. */
export function shortJson(body: Uint8Array): unknown {
  const text = shortText(body);
  try {
    return text === undefined ? undefined : parseJson(text);
  } catch {
    return undefined;
  }
}
