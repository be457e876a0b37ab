/** The protocol's messages on a stream: headers, an empty line, and a body of the stated length. */

export function framed(body: string): string {
  return `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
}

/** Gives a function that takes the stream, in pieces of any size. */
export function unframe(deliver: (body: Uint8Array) => void): (piece: Buffer) => void {
  let pieces: Buffer[] = [];
  let held = 0;
  let length: number | undefined;
  let isInBody = false;
  return (piece) => {
    pieces.push(piece);
    held += piece.length;
    if (isInBody && held < (length ?? 0)) return;
    let rest = Buffer.concat(pieces);
    for (;;) {
      const end = isInBody ? (length ?? 0) : rest.indexOf("\n") + 1 || Infinity;
      if (end > rest.length) break;
      const part = rest.subarray(0, end);
      rest = rest.subarray(end);
      if (isInBody) {
        deliver(new Uint8Array(part));
        [length, isInBody] = [undefined, false];
      } else {
        const line = part.toString("latin1").trim();
        const stated = /^content-length:\s*(\d+)$/i.exec(line);
        if (stated) length = Number(stated[1]);
        isInBody = length !== undefined && line === "";
      }
    }
    [pieces, held] = [[rest], rest.length];
  };
}
