import { parseJson } from "./json.js";
import { ItemSplitter, isBetweenItems } from "./json-items.js";
import { JsonPattern } from "./json-pattern.js";
import { objectOf } from "./json-values.js";

const NO_BYTES = Buffer.alloc(0);
/** A pattern costs several parses to make, so messages that all differ get one only now and then. */
const PARSES_PER_PATTERN = 32;

/** Steps through JSON messages that arrive in pieces, and picks some members out of each. */
export class JsonMessages {
  readonly #names: readonly string[];
  readonly #splitter = new ItemSplitter();
  #pattern: JsonPattern | undefined;
  #parses = 0;
  /** ASCII that the splitter has not seen from `#at` on. */
  #bytes: Buffer = NO_BYTES;
  #view: DataView = new DataView(NO_BYTES.buffer, 0, 0);
  #at = 0;
  #matchedFrom = 0;
  /** What the splitter has cut out, last first. */
  #items: string[] = [];
  /** Undefined when the current message matched the pattern. */
  #item: string | undefined;

  constructor(names: readonly string[]) {
    this.#names = names;
  }

  /** The current message as it was written. */
  get item(): string {
    return this.#item ?? this.#bytes.toString("latin1", this.#matchedFrom, this.#at);
  }

  /** Takes text, or bytes of ASCII. Call it when `next` has returned false. */
  write(piece: string | Buffer): void {
    this.#at = 0;
    this.#bytes = typeof piece === "string" ? NO_BYTES : piece;
    this.#view = new DataView(this.#bytes.buffer, this.#bytes.byteOffset, this.#bytes.length);
    if (typeof piece === "string") this.#items = this.#splitter.write(piece).reverse();
  }

  end(text: string): void {
    this.#items = this.#splitter.end(text).reverse();
  }

  /** Moves to the next message. False when that takes more text. */
  next(): boolean {
    while (this.#items.length === 0) {
      if (this.#at >= this.#bytes.length) return false;
      if (this.#match()) return true;
      this.#items = this.#splitter.write(this.#takePiece()).reverse();
    }
    this.#item = this.#items.pop();
    return true;
  }

  /** The current message's members, in the order of the names. Throws a `UserError` when it is not JSON. */
  fields(): readonly unknown[] {
    if (this.#item === undefined) return this.#pattern!.fields;
    const message = objectOf(parseJson(this.#item));
    if (this.#at + this.#item.length < this.#bytes.length && this.#parses++ % PARSES_PER_PATTERN === 0) {
      this.#pattern = JsonPattern.of(this.#item, this.#names) ?? this.#pattern;
    }
    return this.#names.map((name) => message[name]);
  }

  #match(): boolean {
    if (!this.#pattern || this.#splitter.isInItem) return false;
    const bytes = this.#bytes;
    let start = this.#at;
    while (start < bytes.length && isBetweenItems(bytes[start]!)) start++;
    const end = this.#pattern.match(bytes, this.#view, start);
    if (end === -1) return false;
    this.#matchedFrom = start;
    this.#at = end;
    this.#item = undefined;
    return true;
  }

  /** Up to a closing brace, after which the pattern may fit again. If that didn't end a message, the rest is no flat one. */
  #takePiece(): string {
    const start = this.#at;
    const mayMatch = start === 0 || !this.#splitter.isInItem;
    this.#at = (mayMatch && this.#bytes.indexOf("}", start) + 1) || this.#bytes.length;
    return this.#bytes.toString("latin1", start, this.#at);
  }
}
