/** A static file server on localhost, for `npm start`, the tests and the benchmarks. */
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".mjs": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
};

/**
 * @param {string} folder
 * @param {{ port?: number, headers?: Record<string, string> }} [options] Port 0 is any free one.
 */
export async function serve(folder, { port = 0, headers = {} } = {}) {
  const server = createServer((request, response) => {
    readPage(folder, request.url ?? "/").then(
      ({ type, content }) =>
        response.writeHead(200, { ...headers, "content-type": type }).end(content),
      () => response.writeHead(404).end("Not found"),
    );
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return {
    url: `http://localhost:${address.port}/`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/**
 * @param {string} folder
 * @param {string} url
 */
async function readPage(folder, url) {
  const path = decodeURIComponent(new URL(url, "http://localhost").pathname).replaceAll("\\", "/");
  // The path is absolute, so normalising leaves no `..` that could climb out of the folder.
  const file = join(folder, posix.normalize(path), path.endsWith("/") ? "index.html" : "");
  return {
    type: TYPES[extname(file)] ?? "application/octet-stream",
    content: await readFile(file),
  };
}
