import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Example } from "../src/protocol.ts";

const imports = /^\s*import\s*"([^"]*)"\s*;.*\n?/gm;

/** The page has one text, so a program's theory goes into it, after the imports. */
function withTheory(program: string, path: string): string {
  if (!existsSync(path)) return program;
  const last = [...program.matchAll(imports)].at(-1);
  const at = last ? last.index + last[0].length : 0;
  return `${program.slice(0, at)}${readFileSync(path, "utf8")}\n${program.slice(at)}`;
}

/** Returns a folder's programs in the order of their names, but for those that import a file. */
export function readExamples(folder: string): Example[] {
  const files = readdirSync(folder).filter((file) => file.endsWith(".loop"));
  return files.sort().flatMap((file) => {
    const stem = file.slice(0, -".loop".length);
    const text = withTheory(readFileSync(join(folder, file), "utf8"), join(folder, `${stem}.theory`));
    if ([...text.matchAll(imports)].some(([, path]) => !path?.startsWith("std/"))) return [];
    // Without its number, a link to an example outlasts a change of order.
    const name = stem.replace(/^\d+_/, "");
    return [{ name, title: name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " "), text }];
  });
}
