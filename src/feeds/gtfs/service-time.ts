import { type Cells, quoted, RowFault } from "../tabular/cells.js";

export const DAY_SECONDS = 86_400;
/** Rounding 59.6 seconds up gives 60. */
const CLOCK = /^(\d{1,3}):([0-5]?\d)(?::([0-5]?\d|60)(?:\.\d+)?)? ?(?:([ap])m)?$/i;

function digitPair(text: string, at: number): number {
  const [tens, ones] = [text.charCodeAt(at) - 0x30, text.charCodeAt(at + 1) - 0x30];
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : Number.NaN;
}

/** Seconds after noon minus 12 hours. Hours pass 24, and a spreadsheet may have made `6:05 PM` or 0.75 of them. */
export function serviceSeconds(cells: Cells, column: number): number | null {
  const text = cells.text(column);
  if (text === null) return null;
  if (text.length === 8 && text[2] === ":" && text[5] === ":") {
    const [hours, minutes, seconds] = [digitPair(text, 0), digitPair(text, 3), digitPair(text, 6)];
    if (hours >= 0 && minutes < 60 && seconds < 60) return hours * 3600 + minutes * 60 + seconds;
  }
  if (/^[01][.,]\d{3,}$|^0[.,]\d+$/.test(text)) return Math.round(Number(text.replace(",", ".")) * DAY_SECONDS);
  const [, hours, minutes, seconds = "0", half] = CLOCK.exec(text) ?? [];
  if (hours === undefined || (half && Number(hours) > 12)) {
    throw new RowFault("bad_time", `${quoted(text)} is not a time such as 08:05:00 or 25:10:00.`);
  }
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return hour * 3600 + Number(minutes) * 60 + Number(seconds);
}

export function sequenceOf(cells: Cells, column: number, name: string): number {
  const sequence = cells.number(column);
  if (sequence !== null && sequence >= 0 && (sequence | 0) === sequence) return sequence | 0;
  throw new RowFault("bad_number", `its ${name} is not a whole number from 0 to 2147483647.`);
}
