/** Writes the page as one file. After the package is built, `node www/build.js` does it alone. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const www = dirname(fileURLToPath(import.meta.url));
const root = dirname(www);
export const pageFile = join(www, "dist", "index.html");

const read = (/** @type {string} */ path) => readFileSync(path, "utf8");

/**
 * Importing a model's file gives a `Model`, with the maps beside it and the Verilog it came from.
 * @type {import("esbuild").Plugin}
 */
const models = {
  name: "models",
  setup(builder) {
    builder.onLoad({ filter: /\.(a[ai]g|btor2)$/ }, ({ path, suffix }) => {
      if (suffix === "?bytes") return { contents: readFileSync(path), loader: "binary" };
      const stem = path.slice(0, path.lastIndexOf("."));
      const folders = [join(www, "examples"), join(root, "tests", "models", "designs")];
      const verilog = folders.map((folder) => join(folder, `${basename(stem)}.sv`));
      const fields = {
        name: basename(path),
        maps: [`${stem}.aim`, `${stem}.ywa`]
          .filter(existsSync)
          .map((map) => ({ name: basename(map), text: read(map) })),
        source: verilog.filter(existsSync).map(read)[0],
      };
      return {
        contents: `import bytes from "./${fields.name}?bytes";
          export default { bytes, ...${JSON.stringify(fields)} };`,
      };
    });
  },
};

/** The licences of everything in the page travel with it. */
function notices(/** @type {string[]} */ inputs) {
  const packages = inputs.flatMap(
    (path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [".", "pkg/dist", ...new Set(packages.sort())]
    .flatMap((folder) =>
      readdirSync(join(root, folder))
        .filter((name) => /^(licen[cs]e|notice|third.party)/i.test(name))
        .map(
          (name) =>
            `${join(folder.replace(/.*node_modules\//, ""), name)}\n\n${read(join(root, folder, name))}`,
        ),
    )
    .join("\n\n")
    .replace(/-->|--!>|<!--/g, "");
}

/** The browser itself then refuses every request, and every script but ours. */
function securityPolicy(/** @type {string} */ script) {
  const hash = createHash("sha256").update(script).digest("base64");
  return [
    "default-src 'none'",
    `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
    "worker-src blob:",
    "style-src 'unsafe-inline'",
    "font-src data:",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

/**
 * @param {string} name The file in `www/dist`.
 * @param {string} entry
 * @param {string} appendix HTML for the end of the body.
 */
export async function writePage(name, entry, appendix = "") {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    absWorkingDir: root,
    outdir: dirname(pageFile),
    bundle: true,
    minify: true,
    target: "es2023",
    loader: { ".woff2": "dataurl", ".sv": "text", ".svh": "text" },
    plugins: [models],
    // verilog.html gives `yosysUrl`, so the address beside the package's script is never used.
    logOverride: { "empty-import-meta": "silent" },
    metafile: true,
    write: false,
  });
  const output = (/** @type {string} */ extension) =>
    outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? "";
  const script = output(".js");
  const policy = `<meta http-equiv="Content-Security-Policy" content="${securityPolicy(script)}" />`;
  const licences = `<!--\n${notices(Object.keys(metafile.inputs))}\n-->`;
  const page = read(join(www, "index.html"))
    .replace("<!-- head -->", () => `${policy}\n<style>${output(".css")}</style>`)
    .replace("<!-- body -->", () => `<script>${script}</script>\n${licences}${appendix}`);

  mkdirSync(dirname(pageFile), { recursive: true });
  writeFileSync(join(dirname(pageFile), name), page);
  return page;
}

export async function buildPage() {
  const page = await writePage("index.html", join(www, "src", "main.tsx"));
  console.log(`www/dist/index.html: ${Math.ceil(gzipSync(page).length / 1000)} kB gzipped`);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildPage();
