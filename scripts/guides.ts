import { readFileSync } from "node:fs";

/** A guide's code blocks in one language, so that the tests run the very text that a reader copies. */
export function blocksOf(guide: string, language: string): string[] {
  const text = readFileSync(new URL(`../docs/guides/${guide}.md`, import.meta.url), "utf8");
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(([, code]) => code);
}
