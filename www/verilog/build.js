/** Writes `verilog.html`, with Yosys inside. After the package: `node www/verilog/build.js`. */
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { writePage } from "../build.js";

const here = dirname(fileURLToPath(import.meta.url));
const { resolve } = createRequire(import.meta.url);

/** In characters. Between two parts, the browser can draw the editor and take keys. */
const PART_LENGTH = 500_000;

/** Yosys's wasm. Its cell libraries are left out, since kstep runs no command that reads them. */
function packYosys() {
  const folder = dirname(fileURLToPath(import.meta.resolve("@yowasp/yosys")));
  const names = readdirSync(folder).filter((name) => name.endsWith(".wasm"));
  return Object.fromEntries(
    names.map((name) => [name, gzipSync(readFileSync(join(folder, name))).toString("base64")]),
  );
}

async function bundleYosys() {
  const { outputFiles } = await build({
    entryPoints: [resolve("kstep/yosys-worker.js")],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2023",
    external: ["node:*"],
    inject: [join(here, "src", "inline-wasm.ts")],
    define: { "globalThis.fetch": "fetchInline", "import.meta.url": '"inline:/"' },
    write: false,
  });
  const files = `const YOSYS_FILES = ${JSON.stringify(packYosys())};`;
  const parts = [...files.matchAll(RegExp(`.{1,${PART_LENGTH}}`, "g"))].map(([part]) => part);
  return [...parts, ...outputFiles.map(({ text }) => text)];
}

export async function buildVerilogPage() {
  const notice = readFileSync(join(here, "yosys-notice.txt"), "utf8");
  // Last, so that the editor is there before the browser has read all of it.
  const parts = (await bundleYosys()).map(
    (part) => `<script class="yosys" type="text/plain">${part}</script>`,
  );
  const appendix = `${parts.join("")}\n<!--\n${notice}-->`;
  const page = await writePage("verilog.html", join(here, "src", "main.tsx"), appendix);
  console.log(`www/dist/verilog.html: ${(Buffer.byteLength(page) / 1e6).toFixed(1)} MB`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildVerilogPage();
