import { decodeText, unicodeEncodingOf } from "../../base/text.js";
import { FORMATS, formatNamed, sampleOf } from "../../feeds/registry.js";

const MAX_TITLE_LINES = 20;
/** Formats in which a line is a row. In the others, a line is a whole reply. */
const ROW_FORMATS = new Set(["road-json", "positions", "cta-csv", "uxsim", "sumo"]);

/** How a stream of text is cut into payloads that each decode on their own. */
export interface Framing {
  /** The bytes before the first row, such as a header. Every payload starts with them. */
  preamble: Buffer;
  /** The length of the part of `bytes` that holds only whole rows. */
  wholeLength(bytes: Buffer): number;
  /** Undefined when more rows are needed first. */
  payloads(rows: Buffer, isLast: boolean): Buffer[] | undefined;
  /** Whether a last row without a line end can be told from one that was cut short. */
  selfChecking: boolean;
}

/** Where each line ends. In UTF-16 a line feed is two bytes, at an even place. */
function lineEnds(bytes: Buffer, newline: Buffer): number[] {
  const ends: number[] = [];
  for (let at = bytes.indexOf(newline); at >= 0; at = bytes.indexOf(newline, at + 1)) {
    if (at % newline.length === 0) ends.push(at + newline.length);
  }
  return ends;
}

function splitLines(bytes: Buffer, newline: Buffer): Buffer[] {
  const ends = [...lineEnds(bytes, newline), bytes.length];
  return ends.map((end, at) => bytes.subarray(ends[at - 1] ?? 0, end)).filter((line) => decodeText(line).trim() !== "");
}

const isDocument = (line: string): boolean => /^\s*[{[<]/.test(line);
const isTableRow = (line: string): boolean => {
  const fields = line.split(/[,;\t|]/);
  return fields.length >= 3 && fields.some((field) => /^\s*"?-?\d+(\.\d+)?"?\s*$/.test(field));
};

/** SUMO's XML grows a time step at a time, inside a root element that is closed only at the end. */
function sumoXmlFraming(head: Buffer, root: string): Framing | undefined {
  const [firstStep, closing] = [head.indexOf("<timestep"), "</timestep>"];
  if (firstStep < 0) return undefined;
  const preamble = Buffer.from(head.subarray(0, firstStep));
  return {
    preamble,
    wholeLength: (bytes) => (bytes.includes(closing) ? bytes.lastIndexOf(closing) + closing.length : 0),
    payloads: (rows) => (rows.includes("<vehicle") ? [Buffer.concat([preamble, rows, Buffer.from(`</${root}>`)])] : []),
    selfChecking: true,
  };
}

/** SUMO's CSV tells the length of its step only by having two, so each payload carries a row of an earlier one. */
function sumoCsvPayloads(preamble: Buffer, newline: Buffer): Framing["payloads"] {
  const timeOf = (line: Buffer): string | undefined => decodeText(line.subarray(0, 64)).split(/[,;]/)[0];
  let earlier: Buffer[] = [];
  return (rows, isLast) => {
    const lines = [...earlier, ...splitLines(rows, newline)];
    const last = lines.at(-1);
    const before = last && lines.findLast((line) => timeOf(line) !== timeOf(last));
    if (!before && !isLast) return undefined;
    earlier = before ? [Buffer.from(before), Buffer.from(last)] : [];
    return [Buffer.concat([preamble, ...lines])];
  };
}

/** Works out the framing from the start of a stream. Undefined until that shows a whole row. */
export function framingOf(head: Buffer, named: string | undefined): Framing | undefined {
  const text = decodeText(head.subarray(0, 64 * 1024));
  const sumoRoot = /<(emission-export|fcd-export)\b/.exec(text)?.[1];
  if (sumoRoot) return sumoXmlFraming(head, sumoRoot);
  if (/^\s*<\?xml[^>]*>\s*(<!|<?$)/.test(text)) return undefined;

  const encoding = unicodeEncodingOf(head);
  const newline = Buffer.from(encoding === "utf-16le" ? [10, 0] : encoding === "utf-16be" ? [0, 10] : [10]);
  const ends = lineEnds(head, newline).slice(0, MAX_TITLE_LINES + 1);
  const lines = ends.map((end, at) => decodeText(head.subarray(ends[at - 1] ?? 0, end)));
  const first = lines.findIndex((line) => isDocument(line) || isTableRow(line));
  if (first < 0 && ends.length <= MAX_TITLE_LINES) return undefined;

  const hasDocuments = isDocument(lines[first] ?? "");
  const preamble = Buffer.from(head.subarray(0, hasDocuments ? 0 : (ends[first - 1] ?? 0)));
  const joined: Framing["payloads"] = (rows) => {
    if (!hasDocuments) return [Buffer.concat([preamble, rows])];
    const sample = sampleOf(rows.subarray(0, lineEnds(rows.subarray(0, 64 * 1024), newline)[0]), "lines");
    const format = named === undefined ? FORMATS.find((each) => each.detect(sample)) : formatNamed(named);
    return format && ROW_FORMATS.has(format.name) ? [rows] : splitLines(rows, newline);
  };
  return {
    preamble,
    wholeLength: (bytes) => lineEnds(bytes, newline).at(-1) ?? 0,
    payloads: /^\W*timestep_time/im.test(decodeText(preamble)) ? sumoCsvPayloads(preamble, newline) : joined,
    selfChecking: hasDocuments,
  };
}
