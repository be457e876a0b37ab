/** Serve dist/ to this machine alone, as a plain static host would. */

import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import sirv from "sirv";

const SITE = join(__dirname, "../dist");
const USUAL_PORT = 8212;

/** `path` starts and ends with a slash. Port 0 is any that is free. */
export async function serve(port: number, path = "/"): Promise<{ host: Server; url: string }> {
  if (!existsSync(SITE)) throw new Error("The site is not built. `npm run package` builds it.");
  const files = sirv(SITE, { dev: true, etag: true });
  const host = createServer((request, response) => {
    if (!request.url?.startsWith(path)) return void response.writeHead(404).end();
    request.url = request.url.slice(path.length - 1);
    files(request, response);
  }).listen(port, "127.0.0.1");
  await once(host, "listening");
  return { host, url: `http://127.0.0.1:${(host.address() as AddressInfo).port}${path}` };
}

if (require.main === module) {
  serve(Number(process.argv[2] ?? USUAL_PORT)).then(
    ({ url }) => console.log(`The playground is at ${url}. Ctrl+C ends it.`),
    (error: unknown) => {
      const { code, message } = error as NodeJS.ErrnoException;
      const isTaken = code === "EADDRINUSE";
      console.error(isTaken ? "That port is in use. Name another: npm run serve -- 8213" : message);
      process.exitCode = 1;
    },
  );
}
