import { isUtf8 } from "node:buffer";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** A file's text as an editor shows it: without a byte-order mark, so that positions agree with the editor's. */
export function decode(bytes: Buffer): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/** Text in the encoding of `original`, with its byte-order mark. Undefined if it would not read back the same. */
export function encodeLike(original: Buffer, text: string): Buffer | undefined {
  const encoding = encodingOf(original);
  const mark = encode("\uFEFF", encoding);
  const hasMark = encoding !== "windows-1252" && original.subarray(0, mark.length).equals(mark);
  const bytes = encode(hasMark ? `\uFEFF${text}` : text, encoding);
  return decode(bytes) === text ? bytes : undefined;
}

function encodingOf(bytes: Buffer): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Source text starts with ASCII, whose other byte is zero in UTF-16.
  if (bytes[1] === 0 && bytes[0] !== 0) return "utf-16le";
  if (bytes[0] === 0 && bytes[1]) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  if (encoding !== "windows-1252") return Buffer.from(text, encoding);
  const characters = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Buffer.from(text.split("").map((character) => Math.max(characters.indexOf(character), 0)));
}
