import { quote } from "./faults.ts";
import { InputError } from "./input-error.ts";

const SNIFFED_BYTES = 4096;

/** What another script's code page, or damaged UTF-8, looks like as Windows-1252, and a Western language does not. */
const MISREAD = /[^\s!-~]{4}|Ã[\xa0-\xbf]/;

const ZIP = [0x50, 0x4b, 0x03, 0x04];

const BINARY_FILES: [signature: number[], advice: string][] = [
  [ZIP, "an Excel workbook or a zip archive; save the sheet as CSV, or unpack the archive"],
  [[0xd0, 0xcf, 0x11, 0xe0], "an Excel workbook of the old kind, or with a password; save it as .xlsx, with none"],
  [[0x1f, 0x8b], "compressed with gzip; unpack it first"],
  [[0x25, 0x50, 0x44, 0x46, 0x2d], "a PDF document, not a text file"],
  [[0xff, 0xfe, 0x00, 0x00], "in UTF-32; save it as UTF-8"],
  [[0x00, 0x00, 0xfe, 0xff], "in UTF-32; save it as UTF-8"],
];

/** Windows knows these code pages by number alone. */
const NUMBERED: Record<string, string> = { 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5", 866: "ibm866" };

/**
 * The text of a file without a byte-order mark and with `\n` line ends. One that is not in UTF-8 or UTF-16 is in
 * `codePage`, or else in Windows-1252.
 */
export function decodeText(bytes: Uint8Array, name: string, codePage?: string | number): string {
  const binary = BINARY_FILES.find(([signature]) => signature.every((byte, at) => bytes[at] === byte));
  if (binary) throw new InputError(`${name}: this file is ${binary[1]}`);
  const text = decode(bytes, name, codePage === undefined ? undefined : encodingNamed(String(codePage)));
  if (text.includes("\0")) throw new InputError(`${name}: this is a binary file, not text`);
  // Some tools add a second byte-order mark, and DOS editors end a file with Ctrl-Z.
  const bare = text.slice(text.startsWith("\ufeff") ? 1 : 0, text.endsWith("\x1a") ? -1 : undefined);
  return bare.includes("\r") ? bare.replace(/\r\r?\n|\r/g, "\n") : bare;
}

export function isZip(bytes: Uint8Array): boolean {
  return ZIP.every((byte, at) => bytes[at] === byte);
}

function encodingNamed(label: string): string {
  const number = /^(?:cp|windows)?-?(\d+)$/i.exec(label)?.[1];
  try {
    return new TextDecoder(number ? (NUMBERED[number] ?? `windows-${number}`) : label).encoding;
  } catch {
    const known = "windows-1250, iso-8859-2, koi8-r, macintosh, shift_jis or gbk";
    throw new InputError(`encoding: ${quote(label)} is not known; name one such as ${known}`);
  }
}

function decode(bytes: Uint8Array, name: string, codePage?: string): string {
  const marked = markedEncoding(bytes);
  try {
    return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
  } catch {
    if (marked) throw new InputError(`${name}: this file is not valid ${marked.toUpperCase()}; save it again as UTF-8`);
    const decoder = new TextDecoder(codePage ?? "windows-1252");
    // Without `stream`, some releases of Node read Windows-1252 as Latin-1 and lose the euro sign.
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    if (codePage ? !text.includes("\ufffd") : !MISREAD.test(text)) return text;
    const cure = "save it as UTF-8, or name its code page, as in --encoding windows-1251";
    throw new InputError(`${name}: this file seems to be in neither UTF-8 nor ${codePage ?? "Windows-1252"}; ${cure}`);
  }
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // In UTF-16 without a mark, the zero halves of ASCII characters all fall on one side.
  const head = bytes.subarray(0, SNIFFED_BYTES);
  const zeros = (side: number): number => head.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) <= head.length / 4 || Math.min(even, odd) > head.length / 32) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}
