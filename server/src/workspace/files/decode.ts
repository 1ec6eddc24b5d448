import { isUtf8 } from "node:buffer";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252";

/** Spelled out, since `TextDecoder` in Node 20 takes this code page for Latin-1. They differ from 0x80 to 0x9F. */
const windows1252 = Array.from(
  { length: 256 },
  (_, byte) => "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ"[byte - 0x80] ?? String.fromCharCode(byte),
).join("");

/** A file's text as an editor shows it: without a byte-order mark, so that positions agree with the editor's. */
export function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  if (encoding === "utf-8") return bytes.toString("utf8").replace(/^\uFEFF/, "");
  if (encoding !== "windows-1252") return new TextDecoder(encoding).decode(bytes);
  return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => windows1252[byte.charCodeAt(0)]!);
}

export function isUtf32(bytes: Buffer): boolean {
  return bytes.length >= 4 && (bytes.readUInt32LE() === 0xfeff || bytes.readUInt32BE() === 0xfeff);
}

/** Nothing marks a legacy code page. This is the first character of `text`, outside comments, that another would change. */
export function firstGuess(bytes: Buffer, text: string): number | undefined {
  if (encodingOf(bytes) !== "windows-1252") return undefined;
  const stringOrComment = /(["'`])(?:(?!\1).){0,1000}\1|\/\/.*|\/\*[^]*?(?:\*\/|$)/g;
  const code = text.replace(stringOrComment, (part, quote?: string) => (quote ? part : " ".repeat(part.length)));
  return /\P{ASCII}/u.exec(code)?.index;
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
  return isUtf8(bytes) || isDamagedUtf8(bytes) ? "utf-8" : "windows-1252";
}

/** A stray byte, as from a pasted comment, must not garble the rest of the file. */
function isDamagedUtf8(bytes: Buffer): boolean {
  const text = bytes.toString("utf8");
  const count = (pattern: RegExp): number => text.length - text.replace(pattern, "").length;
  return text.startsWith("\uFEFF") || count(/[\x80-\uFFFC]+/g) >= count(/\uFFFD+/g);
}

function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  if (encoding !== "windows-1252") return Buffer.from(text, encoding);
  return Buffer.from(text.split("").map((character) => Math.max(windows1252.indexOf(character), 0)));
}
