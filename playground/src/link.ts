/** A program in a link's fragment, which no host ever sees: `#language=fae&program=…`. */

import { languageOf, type Program } from "./program";

const MOST_BYTES = 50_000;
/** Base64 of a text that does not compress at all stays below this. */
const LONGEST_FRAGMENT = MOST_BYTES * 1.5;
const LIMIT = `A link holds at most ${MOST_BYTES / 1000} kB of text.`;

const DAMAGED = "This link is damaged, or was cut short when it was copied. Ask for it again.";
const OVERSIZED = `This link's program is too large to open. ${LIMIT}`;

/** Its message is for the user. */
export class BadLink extends Error {}

/** The format is zlib's, whose checksum tells a damaged link from another program. */
export async function fragmentOf({ language, text }: Program): Promise<string> {
  const plain = new Blob([text]);
  if (plain.size > MOST_BYTES) throw new BadLink(`This program is too large for a link. ${LIMIT}`);
  const packed = new Response(plain.stream().pipeThrough(new CompressionStream("deflate")));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const program = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#language=${language}&program=${program}`;
}

async function unpack(program: string): Promise<string> {
  const binary = atob(program.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(binary, (char) => char.charCodeAt(0))]);
  let size = 0;
  // A short link can unpack to a huge text, so it is measured as it comes.
  const meter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      size += chunk.length;
      if (size <= MOST_BYTES) next.enqueue(chunk);
      else next.error();
    },
  });
  const plain = packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(meter);
  try {
    return await new Response(plain).text();
  } catch {
    throw new BadLink(size > MOST_BYTES ? OVERSIZED : DAMAGED);
  }
}

export async function programIn(fragment: string): Promise<Program> {
  if (fragment.length > LONGEST_FRAGMENT) throw new BadLink(OVERSIZED);
  const fields = new URLSearchParams(fragment.slice(1));
  const [language, program] = [fields.get("language"), fields.get("program")];
  if (!language || !program) throw new BadLink(DAMAGED);
  if (!languageOf(language)) {
    throw new BadLink("This link names a language that this playground does not have.");
  }
  try {
    return { language, text: await unpack(program) };
  } catch (error) {
    throw error instanceof BadLink ? error : new BadLink(DAMAGED);
  }
}
