/** Writes `verilog.html`, with Yosys inside. After the package: `node www/verilog/build.js`. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { writePage } from "../build.js";

const here = dirname(fileURLToPath(import.meta.url));
const { resolve } = createRequire(import.meta.url);

/**
 * Yosys's list of its own files, with the wasm inlined. The cell libraries are left out, since no
 * command of kstep's reads them.
 * @type {import("esbuild").Plugin}
 */
const inlineYosys = {
  name: "inline-yosys",
  setup(builder) {
    builder.onLoad({ filter: /resources-yosys\.js$/ }, async ({ path }) => {
      /** @type {{ modules: Record<string, URL> }} */
      const { modules } = await import(pathToFileURL(path).href);
      const entries = Object.entries(modules).map(([name, url]) => {
        const packed = gzipSync(readFileSync(url)).toString("base64");
        return `"${name}": inline("${name}", "${packed}")`;
      });
      const contents = `import { inline } from "./src/inline-wasm.js";
        export const modules = { ${entries.join(", ")} }, filesystem = {};`;
      return { contents, resolveDir: here };
    });
  },
};

async function bundleYosys() {
  const { outputFiles } = await build({
    entryPoints: [resolve("kstep/yosys-worker.js")],
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2023",
    external: ["fs/promises"],
    inject: [join(here, "src", "inline-wasm.ts")],
    define: { "globalThis.fetch": "fetchInline" },
    plugins: [inlineYosys],
    write: false,
  });
  return outputFiles.map(({ text }) => text).join("");
}

export async function buildVerilogPage() {
  const notice = readFileSync(join(here, "yosys-notice.txt"), "utf8");
  // Last, so that the editor is there before the browser has read all of it.
  const appendix = `<script id="yosys" type="text/plain">${await bundleYosys()}</script>\n<!--\n${notice}-->`;
  const page = await writePage("verilog.html", join(here, "src", "main.tsx"), appendix);
  console.log(`www/dist/verilog.html: ${(Buffer.byteLength(page) / 1e6).toFixed(1)} MB`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildVerilogPage();
