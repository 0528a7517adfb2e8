/** TypeScript and wasm to the files that the package ships. */
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { manifest, wasmFile } from "./config.js";
import { glueFactory } from "./glue.js";
import { root } from "./programs.js";

const source = join(root, "pkg", "src");
export const dist = join(root, "pkg", "dist");

/** Bundlers keep a comment of this kind, so it follows the wasm into an app. */
const LEGAL = `/*! kstep, MIT licence. Its wasm links splr, MPL-2.0, whose source is at
https://crates.io/crates/splr, and the other works in THIRD-PARTY-NOTICES.txt. */\n`;

/** @typedef {Record<string, { file: string } | { text: string }>} Modules */

export async function bundlePackage() {
  const wasm = readFileSync(wasmFile);
  /** @type {Modules} */
  const inWorker = {
    glue: { text: await glueFactory() },
    version: constant("version", manifest.version),
  };
  const worker = await bundle("worker/main.ts", inWorker, { format: "iife", minify: true });

  const inHost = { ...inWorker, "worker-source": constant("workerSource", worker) };
  const inLibrary = {
    ...inHost,
    host: constant("isCommand", false),
    wasm: { file: "runtime/wasm-inline.ts" },
    "packed-wasm": {
      text: LEGAL + constant("packedWasm", gzipSync(wasm, { level: 9 }).toString("base64")).text,
    },
  };
  const browser = { platform: { file: "runtime/platform-browser.ts" } };
  const node = { platform: { file: "runtime/platform-node.ts" } };
  const yosysInNode = { "yosys-thread": { file: "verilog/yosys/thread-node.ts" } };
  const inCommand = {
    ...inHost,
    ...node,
    ...yosysInNode,
    host: constant("isCommand", true),
    wasm: { file: "runtime/wasm-file.ts" },
  };
  /** @type {import("esbuild").BuildOptions} */
  const asCommand = {
    platform: "node",
    // Node starts a CommonJS script sooner than a module.
    format: "cjs",
    define: { "import.meta.url": "scriptUrl" },
    banner: {
      js: '"use strict";\nconst scriptUrl = require("node:url").pathToFileURL(__filename);',
    },
  };

  write("kstep.wasm", wasm);
  write("worker.js", worker);
  write(
    "browser.js",
    await bundle("index.ts", { ...inLibrary, ...browser }, { platform: "browser" }),
  );
  write("node.js", await bundle("index.ts", { ...inLibrary, ...node }, { platform: "node" }));
  write("cli.cjs", await bundle("cli/main.ts", inCommand, asCommand), 0o755);
  write("sby.js", await bundle("sby.ts", inCommand, { platform: "node" }), 0o755);

  const yosysInBrowser = { "yosys-thread": { file: "verilog/yosys/thread-browser.ts" } };
  write("verilog-browser.js", await bundleVerilog("browser", yosysInBrowser));
  write("verilog-node.js", await bundleVerilog("node", { ...yosysInNode, host: inLibrary.host }));
  write("yosys-worker.js", await bundleYosysWorker("verilog/yosys/port-browser.ts"));
  write("yosys-worker-node.js", await bundleYosysWorker("verilog/yosys/port-node.ts"));
}

/**
 * `kstep/verilog` imports the library beside it, so an app has one wasm and one `KstepError`.
 * @param {"browser" | "node"} platform
 * @param {Modules} modules
 */
function bundleVerilog(platform, modules) {
  const shared = ["index.js", "error.js"].map((name) => join(source, name));
  /** @type {import("esbuild").Plugin} */
  const library = {
    name: "library",
    setup(builder) {
      builder.onResolve({ filter: /^\./ }, ({ path, resolveDir }) =>
        shared.includes(join(resolveDir, path))
          ? { path: `./${platform}.js`, external: true }
          : undefined,
      );
    },
  };
  return bundle("verilog/index.ts", modules, { platform, plugins: [library] });
}

/** @param {string} port The module that gives the worker its end of the line. */
function bundleYosysWorker(port) {
  const external = ["@yowasp/yosys", "node:*"];
  return bundle("verilog/yosys/worker.ts", { "yosys-port": { file: port } }, { external });
}

/**
 * @param {string} name
 * @param {string | boolean} value
 */
function constant(name, value) {
  return { text: `export const ${name} = ${JSON.stringify(value)};` };
}

/**
 * @param {string} entry
 * @param {Modules} modules What each import of `kstep:NAME` stands for.
 * @param {import("esbuild").BuildOptions} options
 */
async function bundle(entry, modules, options) {
  /** @type {import("esbuild").Plugin} */
  const plugin = {
    name: "kstep",
    setup(builder) {
      builder.onResolve({ filter: /^kstep:/ }, ({ path }) => {
        const name = path.slice("kstep:".length);
        const module = modules[name];
        if (!module) return undefined;
        return "file" in module
          ? { path: join(source, module.file) }
          : { path: name, namespace: "kstep", pluginData: module.text };
      });
      builder.onLoad({ filter: /^/, namespace: "kstep" }, ({ pluginData }) => ({
        contents: String(pluginData),
      }));
    },
  };
  const { outputFiles } = await build({
    entryPoints: [join(source, entry)],
    absWorkingDir: root,
    bundle: true,
    format: "esm",
    target: "es2022",
    ...options,
    plugins: [plugin, ...(options.plugins ?? [])],
    write: false,
  });
  return outputFiles.map(({ text }) => text).join("");
}

/**
 * Replaces the file in one step, so that a program that is starting never reads half of it.
 * @param {string} name
 * @param {string | Uint8Array} content
 */
function write(name, content, mode = 0o644) {
  mkdirSync(dist, { recursive: true });
  const partial = join(dist, `${name}.${process.pid}`);
  writeFileSync(partial, content, { mode });
  renameSync(partial, join(dist, name));
}
