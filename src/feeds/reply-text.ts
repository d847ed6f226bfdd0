import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { UserError } from "../base/errors.js";
import { unicodeEncodingOf } from "../base/text.js";
import type { DecodeContext } from "./format.js";
import { isBinary, payloadText } from "./json.js";
import { RowFault } from "./tabular/cells.js";
import { createLegacyDecoder } from "./tabular/code-page.js";
import { bufferOf } from "./tabular/encoding.js";

const WORD = /[A-Za-z\x80-\xff]+/g;
const UTF8_OR_STRAY = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** One damaged name doesn't make the others a code page. Bytes of Chinese or Japanese pass for UTF-8 half the time. */
function isDamagedUtf8(text: string): boolean {
  const beyondAscii = text.replace(/[ -~\s]+/g, "");
  return beyondAscii.replaceAll("\ufffd", "").length >= 0.7 * beyondAscii.length;
}

/** UTF-8 in which a letter here and there was typed in a code page. */
function withStrayBytes(bytes: Buffer, codePage = "windows-1252"): string {
  return bytes.toString("latin1").replace(UTF8_OR_STRAY, (letter) => {
    const spelled = Buffer.from(letter, "latin1");
    return letter.length > 1 ? spelled.toString() : iconv.decode(spelled, codePage);
  });
}

/** The tabular reader's guess at the code page, which is made only when the words leave no doubt. */
function guessedText(bytes: Buffer, context: DecodeContext): string {
  const decode = createLegacyDecoder(context);
  const letters = bytes.toString("latin1");
  const words = [...letters.matchAll(WORD)].filter(([word]) => /[\x80-\xff]/.test(word));
  // A refusal quotes the word that is read first, so that should be one which the likely code pages read differently.
  const telling =
    words.find(([word]) => iconv.decode(Buffer.from(word, "latin1"), "windows-1250") !== word) ?? words[0]!;
  const line = letters.slice(0, telling.index).split("\n").length;
  const read = (word: string): string => decode(Buffer.from(word, "latin1"), bytes, `Line ${line}`);
  try {
    read(telling[0]);
    return letters.replace(WORD, (word) => (/[\x80-\xff]/.test(word) ? read(word) : word));
  } catch (error) {
    throw error instanceof RowFault ? new UserError("BAD_INPUT", `Line ${line}: ${error.detail}`) : error;
  }
}

/** A whole reply as text. `codePage` is the provider's own, for a copy that isn't Unicode. */
export function replyText(bytes: Uint8Array, context: DecodeContext, codePage?: string): string {
  if (unicodeEncodingOf(bytes) || isUtf8(bytes)) return payloadText(bytes);
  if (context.encoding !== undefined) {
    if (iconv.encodingExists(context.encoding)) return payloadText(bytes, context.encoding);
    throw new UserError("BAD_INPUT", `--encoding ${context.encoding} is unknown. Use a name such as windows-1250.`);
  }
  const asUtf8 = bufferOf(bytes).toString();
  if (isBinary(asUtf8.slice(0, 1000))) return asUtf8;
  if (isDamagedUtf8(asUtf8)) return withStrayBytes(bufferOf(bytes), codePage);
  // A file can be imported again with --encoding. A live reply's numbers are worth more than the spelling of its names.
  if (codePage !== undefined || context.fetchedAt !== undefined) return payloadText(bytes, codePage);
  return guessedText(bufferOf(bytes), context);
}
