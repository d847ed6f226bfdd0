import iconv from "iconv-lite";

/** The Unicode encoding that a byte-order mark declares, or that the zero bytes of UTF-16 give away. */
export function unicodeEncodingOf(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | undefined {
  const [first, second, third, fourth] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)) return "utf-16be";
  return undefined;
}

/** Text without its byte-order mark. Bytes that declare no encoding are read as UTF-8, else as `fallback`. */
export function decodeText(bytes: Uint8Array, fallback = "windows-1252"): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const declared = unicodeEncodingOf(bytes);
  if (declared) return iconv.decode(buffer, declared);
  try {
    // Streaming tolerates a sample that ends in the middle of a character.
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes, { stream: true });
  } catch {
    return iconv.decode(buffer, fallback);
  }
}
