// A link's fragment names an example, or carries the program: UTF-8, compressed as zlib, in base64url.
// zlib has a checksum, so a link that was cut short is refused, and never read as another program.

import examples from "build:examples";

/** In bytes. A short link could otherwise unpack to more than a tab can hold. */
const largestProgram = 4 << 20;

class TooLarge extends Error {}

export function exampleFragment(name: string): string {
  return `#example=${encodeURIComponent(name)}`;
}

export async function programFragment(text: string): Promise<string> {
  return `#program=${await pack(text)}`;
}

/** Returns the program of a fragment, or undefined if it has none. It throws if that is damaged. */
export async function programOf(fragment: string): Promise<string | undefined> {
  const fields = new URLSearchParams(fragment.slice(1));
  const name = fields.get("example");
  if (name !== null) {
    const example = examples.find((each) => each.name === name);
    if (!example) throw new Error(`This link names an example that is not here: ${name}`);
    return example.text;
  }
  const packed = fields.get("program");
  if (packed === null) return undefined;
  try {
    return await unpack(packed);
  } catch (error) {
    const cause = error instanceof TooLarge ? "is larger than 4 MiB" : "is damaged. The link may have been cut short";
    throw new Error(`The program in this link ${cause}.`);
  }
}

async function pack(text: string): Promise<string> {
  const packed = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpack(packed: string): Promise<string> {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > largestProgram) throw new TooLarge();
    chunks.push(next.value);
  }
  return new Blob(chunks).text();
}
