import { StringDecoder } from "node:string_decoder";
import { SaxesParser } from "saxes";
import { UserError } from "../../base/errors.js";
import { declaredCodePage } from "../cta/xml.js";
import { Batch, type DecodeOptions, type Input } from "../format.js";
import { headOf } from "../input.js";
import { MAX_NESTING, nestedTooDeeply, notAFeed } from "../json.js";
import { utf8Chunks } from "../tabular/encoding.js";
import { ROWS_PER_BATCH, type RowHandler, type RowSource } from "../tabular/layout.js";
import { RecordReader } from "../tabular/records.js";
import { SUMO_OUTPUT, type SumoColumn } from "./columns.js";

const PIECE_BYTES = 64 * 1024;
const MAX_CHARS_BETWEEN_TAGS = 16 * 2 ** 20;
const EMPTY_STEP = ["timestep_time"];

export function isSumoXml(text: string): boolean {
  return /^\s*</.test(text) && /<(emission-export|fcd-export)[\s>/]|^\s*<timestep\s/.test(text);
}

type Attributes = Record<string, string>;

/** Turns `<timestep>` and `<vehicle>` elements into rows. saxes reads no DTD, so no entity is ever expanded. */
class StepParser {
  batch = new Batch();
  rowsRead = 0;
  hasElement = false;
  private readonly parser = new SaxesParser();
  private readonly reader: RecordReader<SumoColumn>;
  private readonly onRow: RowHandler<SumoColumn>;
  private depth = 0;
  private time: string | undefined;
  private fault: string | undefined;
  private charsSinceTag = 0;

  constructor(onRow: RowHandler<SumoColumn>, options: DecodeOptions) {
    this.onRow = onRow;
    this.reader = new RecordReader("Line", SUMO_OUTPUT, { decimal: options.decimal ?? "." });
    this.parser.on("error", ({ message }) => {
      // Time steps that come without their root element, a few at a time, are fine.
      if (!message.includes("only one root")) this.fault ??= message;
    });
    this.parser.on("opentagstart", () => this.rejectFault(""));
    this.parser.on("opentag", ({ name, attributes }) => this.open(name, attributes));
    this.parser.on("closetag", ({ name }) => {
      this.depth--;
      if (name === "timestep") this.time = undefined;
    });
  }

  write(text: string): void {
    this.charsSinceTag += text.length;
    this.parser.write(text);
    if (this.charsSinceTag <= MAX_CHARS_BETWEEN_TAGS) return;
    throw new UserError(
      "BAD_INPUT",
      `Line ${this.parser.line} is in 16 MiB without an element, so this is not SUMO output.`,
    );
  }

  /** A run that was stopped leaves its file unclosed. Its rows are good, and the reject tells that more were meant. */
  close(): void {
    this.parser.close();
    this.rejectFault("");
  }

  private open(name: string, attributes: Attributes): void {
    if (++this.depth > MAX_NESTING) throw nestedTooDeeply();
    this.hasElement = true;
    this.charsSinceTag = 0;
    if (this.fault !== undefined) {
      this.rejectFault(JSON.stringify({ timestep_time: this.time, ...attributes }));
    } else if (name === "timestep") {
      this.time = attributes.time;
      this.read(EMPTY_STEP, [this.time], attributes);
    } else if (name === "vehicle") {
      const [names, values] = [Object.keys(attributes), Object.values<string | undefined>(attributes)];
      names.push("timestep_time");
      values.push(this.time);
      this.read(names, values, attributes);
    }
  }

  private read(names: readonly string[], values: readonly unknown[], attributes: Attributes): void {
    this.rowsRead++;
    const content = (): string => JSON.stringify({ timestep_time: this.time, ...attributes });
    this.reader.read({ names, values }, this.parser.line, this.onRow, this.batch, content);
  }

  private rejectFault(content: string): void {
    if (this.fault === undefined) return;
    this.rowsRead++;
    this.batch.reject("bad_xml", `The XML is cut short or malformed at ${this.fault}`, content || this.fault);
    this.fault = undefined;
  }
}

export function xmlRows(input: Input, options: DecodeOptions): RowSource<SumoColumn> {
  return async function* (onRow, purpose) {
    const head = await headOf(input, 200);
    const steps = new StepParser(onRow, options);
    const decoder = new StringDecoder();
    for await (const chunk of utf8Chunks(input.chunks(purpose), options.encoding ?? declaredCodePage(head))) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
        const text = decoder.write(chunk.subarray(at, at + PIECE_BYTES));
        steps.write(steps.hasElement || at > 0 ? text : text.trimStart());
        if (steps.rowsRead < ROWS_PER_BATCH / 2) continue;
        yield steps.batch;
        steps.batch = new Batch();
        steps.rowsRead = 0;
      }
    }
    if (!steps.hasElement) throw notAFeed(Buffer.from(head).toString(), "SUMO output");
    steps.close();
    if (steps.batch.size > 0) yield steps.batch;
  };
}
