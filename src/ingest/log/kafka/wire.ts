// The primitive types of Kafka's protocol, as plain numbers: kafkajs's own decoder makes several BigInts a message.

export class WireReader {
  position = 0;

  constructor(readonly bytes: Buffer) {}

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  skip(length: number): this {
    this.position += length;
    return this;
  }

  int16(): number {
    return this.skip(2).bytes.readInt16BE(this.position - 2);
  }

  int32(): number {
    return this.skip(4).bytes.readInt32BE(this.position - 4);
  }

  /** Exact up to 2^53, which offsets and timestamps stay below. */
  int64(): number {
    return this.int32() * 2 ** 32 + (this.int32() >>> 0);
  }

  unsignedVarint(): number {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.position++];
      if (byte === undefined) throw new RangeError("it ends in the middle of a number");
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  /** Zigzag: the lowest bit is the sign. */
  varint(): number {
    const first = this.bytes[this.position] ?? 128;
    const second = first < 128 ? 0 : (this.bytes[this.position + 1] ?? 128);
    if (second < 128) {
      this.position += 1 + (first >> 7);
      return ((second << 6) | ((first & 127) >> 1)) ^ -(first & 1);
    }
    const value = this.unsignedVarint();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  /** A length of −1 stands for null, which reads as empty. */
  take(length: number): Buffer {
    if (length > this.remaining) throw new RangeError("it is shorter than it says");
    return this.bytes.subarray(this.position, this.skip(Math.max(0, length)).position);
  }

  compactBytes(): Buffer {
    return this.take(this.unsignedVarint() - 1);
  }

  /** Reads an array of structures, and passes over the tagged fields that end each. */
  structures<T>(read: () => T): T[] {
    return Array.from({ length: Math.max(0, this.unsignedVarint() - 1) }, () => {
      const item = read();
      for (let tags = this.unsignedVarint(); tags > 0; tags--) {
        this.unsignedVarint();
        this.take(this.unsignedVarint());
      }
      return item;
    });
  }
}

export const NO_TAGS = Buffer.of(0);

export function int32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(value);
  return bytes;
}

export function int64(value: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(BigInt(value));
  return bytes;
}

function unsignedVarint(value: number): Buffer {
  return value < 128 ? Buffer.of(value) : Buffer.concat([Buffer.of((value & 127) | 128), unsignedVarint(value >>> 7)]);
}

export function compactString(text: string): Buffer {
  return Buffer.concat([unsignedVarint(Buffer.byteLength(text) + 1), Buffer.from(text)]);
}

/** An array of structures, each given as its fields. */
export function structures(items: readonly Buffer[][]): Buffer {
  return Buffer.concat([unsignedVarint(items.length + 1), ...items.flatMap((fields) => [...fields, NO_TAGS])]);
}
