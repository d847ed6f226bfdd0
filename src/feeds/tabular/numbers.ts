import { UserError } from "../../base/errors.js";
import { isNullSpelling, quoted, RowFault } from "./cells.js";

export type DecimalMark = "." | ",";

const PLAIN = /^(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = {
  ".": /^[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?$/,
  ",": /^[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?$/,
};
const NO_VALUE = /^([-–—]+|[+-]?(nan|inf|infinity)|na|none)$/i;

function readAs(digits: string, mark: DecimalMark): number | undefined {
  if (GROUPED[mark].test(digits))
    return Number(digits.replace(mark === "." ? /[^\d.]/g : /[^\d,]/g, "").replace(",", "."));
  if (digits.includes(mark === "." ? "," : ".")) return undefined;
  const plain = digits.replace(",", ".");
  return PLAIN.test(plain) ? Number(plain) : undefined;
}

/** A sign may lead or trail, be typographic, or be an accountant's brackets. */
function splitSign(text: string): { sign: number; digits: string } {
  const spelled = text.normalize("NFKC").replace(/[−–]/g, "-").trim();
  const negative = /^-(.+)$|^(.+)-$|^\((.+)\)$/.exec(spelled);
  if (!negative) return { sign: 1, digits: spelled.replace(/^\+/, "") };
  return { sign: -1, digits: (negative[1] ?? negative[2] ?? negative[3]!).trim() };
}

/** The mark that a number can only have been written with, such as the comma of `12,5`. */
export function decimalMarkShownBy(text: string): DecimalMark | undefined {
  const { digits } = splitSign(text);
  const [withPoint, withComma] = [readAs(digits, "."), readAs(digits, ",")];
  if ((withPoint === undefined) === (withComma === undefined)) return undefined;
  return withPoint === undefined ? "," : ".";
}

/** A number as people and spreadsheets write it. `mark` is the file's decimal mark, when that is known. */
export function parseNumber(text: string, mark: DecimalMark | undefined, place: string): number | null {
  if (isNullSpelling(text) || NO_VALUE.test(text)) return null;
  const { sign, digits } = splitSign(text);
  const [withPoint, withComma] = [readAs(digits, "."), readAs(digits, ",")];
  if (mark === undefined && digits.includes(",") && withPoint !== undefined && withComma !== undefined) {
    throw new UserError(
      "BAD_INPUT",
      `${place}: ${quoted(text)} may be ${sign * withComma} or ${sign * withPoint}. ` +
        'Name the decimal mark with --decimal "," or --decimal ".".',
    );
  }
  const value = mark === "," ? (withComma ?? withPoint) : (withPoint ?? withComma);
  if (value === undefined) throw new RowFault("bad_number", `${quoted(text)} is not a number.`);
  return Number.isFinite(value) ? sign * value + 0 : null;
}

export const POWERS_OF_TEN = Array.from({ length: 16 }, (_, exponent) => Number(`1e${exponent}`));

/**
 * A plain decimal straight from its bytes, or NaN for any other spelling. Up to 15 digits are an exact integer, and one
 * division by an exact power of ten rounds it just as `Number` would.
 */
export function plainNumber(bytes: Buffer, start: number, end: number, markByte: number): number {
  const isNegative = bytes[start] === 0x2d;
  const first = isNegative ? start + 1 : start;
  let whole = 0;
  let markAt = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at]! - 0x30;
    if (digit >= 0 && digit <= 9) whole = whole * 10 + digit;
    else if (digit + 0x30 === markByte && markAt < 0) markAt = at;
    else return Number.NaN;
  }
  const digits = end - first - (markAt < 0 ? 0 : 1);
  if (digits === 0 || digits > 40) return Number.NaN;
  if (digits > 15) return Number(bytes.toString("latin1", start, end).replace(",", "."));
  const value = markAt < 0 ? whole : whole / POWERS_OF_TEN[end - markAt - 1]!;
  return isNegative ? 0 - value : value;
}
