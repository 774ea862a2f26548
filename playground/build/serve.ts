import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const site = "../dist/playground";
const types: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
};

/** Serves the built site to this machine, as the plainest host would: below a path, and with no header but a type. */
export async function serve(port: number): Promise<{ server: Server; address: string }> {
  const server = createServer(async (request, response) => {
    const match = /^\/playground\/(\w[\w.]*)?$/.exec(request.url ?? "");
    const file = match?.[1] ?? "index.html";
    const body = match && (await readFile(join(site, file)).catch(() => null));
    response.writeHead(body ? 200 : 404, { "content-type": types[extname(file)] ?? "application/octet-stream" });
    response.end(body ?? "not found");
  });
  await new Promise<void>((listening, failed) => server.once("error", failed).listen(port, "127.0.0.1", listening));
  return { server, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/playground/` };
}
