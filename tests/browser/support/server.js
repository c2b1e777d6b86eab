// A static host at its barest: a sub-path, and no special headers.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";

const BASE = "/some/repo/";
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".wasm": "application/wasm" };

/**
 * Serves `site.folder` on a free loopback port, unless `site.isDown` or it has a `site.redirect`, and lists what was sent in `site.served`.
 * @param {string} folder
 */
export async function serve(folder = "dist") {
  const site = { url: "", folder, isDown: false, redirect: "", served: /** @type {string[]} */ ([]), close };
  const server = createServer(async (request, response) => {
    if (site.isDown) return void response.destroy();
    const path = normalize(new URL(request.url ?? "", site.url).pathname);
    if (site.redirect && path === BASE) return void response.writeHead(302, { Location: site.redirect }).end();
    const file = join(site.folder, path.slice(BASE.length) || "index.html");
    const body = path.startsWith(BASE) && (await readFile(file).catch(() => undefined));
    if (!body) return void response.writeHead(404).end();
    site.served.push(file);
    response.writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream" }).end(body);
  });
  function close() {
    server.close();
    server.closeAllConnections();
  }
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  site.url = `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}${BASE}`;
  return site;
}
