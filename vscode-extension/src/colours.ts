/** Only the server knows what a name is. All else keeps the finer colours of our grammars. */

const NAMES = ["variable", "parameter", "function", "type", "property"];

/** Semantic tokens in the protocol's encoding, five numbers each, without all but the names. */
export function namesOnly(data: ArrayLike<number>, types: string[]): Uint32Array {
  const kept: number[] = [];
  // The distance from the last token that was kept.
  let lines = 0;
  let columns = 0;
  for (let at = 0; at < data.length; at += 5) {
    const [down = 0, right = 0, length = 0, type = 0, modifiers = 0] = Array.from(
      { length: 5 },
      (_, field) => data[at + field],
    );
    lines += down;
    columns = down ? right : columns + right;
    if (NAMES.includes(types[type] ?? "")) {
      kept.push(lines, columns, length, type, modifiers);
      lines = columns = 0;
    }
  }
  return new Uint32Array(kept);
}
