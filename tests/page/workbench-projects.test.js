/** verilog.html: projects on their way in and out, and in the browser's storage. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { button, choose, drop, file, MARKUP } from "./actions.js";
import { pageTest } from "./harness.js";
import {
  benchTest,
  downloadZip,
  gutter,
  hoverOver,
  openProject,
  openTexts,
  projectName,
  projects,
  rewrite,
  settle,
  url,
  values,
} from "./workbench.js";

const scratch = mkdtempSync(join(tmpdir(), "kstep-"));
after(() => rmSync(scratch, { recursive: true }));

/** Gives the path of a new folder that holds these files. */
function folderOf(files, name = "folder") {
  const folder = join(mkdtempSync(join(scratch, "test-")), name);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}

/** Downloads the zip, and runs the command that the page gives for it. */
async function checkZip(page) {
  const zip = await downloadZip(page);
  const [, ...words] = (await page.locator(".message code").textContent()).split(" ");
  const command = fileURLToPath(new URL("../../pkg/dist/cli.cjs", import.meta.url));
  const options = { cwd: folderOf(zip.files), encoding: "utf8" };
  const { status, stdout, stderr } = spawnSync(process.execPath, [command, ...words], options);
  assert.equal(status, 0, stdout + stderr);
  return zip;
}

const editor = (page) => page.locator(".cm-content");
const tabs = (page) => page.locator(".strip code").allTextContents();
const tab = (page, name) => page.locator(".strip").getByRole("button", { name, exact: true });

const TOP = "module top (input a);\n  always @* mine: assert (a || !a);\nendmodule\n";

benchTest(
  "a file that is dropped on the text joins the project, and changes no other",
  async (page) => {
    await openTexts(page, { "top.sv": TOP });
    const name = await projectName(page);
    const folder = folderOf({ "part.sv": "module part; endmodule\n", "top.sv": `// New\n${TOP}` });
    await drop(page, [join(folder, "part.sv")], page.locator(".cm-line").first());
    await tab(page, "part.sv").waitFor();
    assert.equal(await projectName(page), name);
    assert.equal((await downloadZip(page)).text("top.sv"), TOP);

    await tab(page, "top.sv").click();
    await drop(page, [join(folder, "top.sv")], editor(page));
    await editor(page).getByText("// New").waitFor();
    assert.deepEqual(await tabs(page), ["top.sv", "part.sv"]);

    await drop(page, [folder], page.getByRole("status"));
    await projects(page)
      .locator("option:checked", { hasText: "folder" })
      .waitFor({ state: "attached" });
  },
);

const ROM = `\`include "width.vh"
module rom #(parameter LIMIT = 0) (input clk, rst, input [1:0] address);
  logic [\`WIDTH-1:0] words [0:3], word;
  initial $readmemh("rom.txt", words);
  always_ff @(posedge clk) word <= rst ? \`FIRST : words[address];
  always_comb small_enough: assert (word <= LIMIT);
endmodule
`;

benchTest("data files and folders are kept, and the zip is the same project", async (page) => {
  const given = {
    "rom.sv": ROM.replaceAll("\n", "\r\n"),
    "rom.txt": "1\n2\n3\n4\n",
    "my headers/width.vh": Buffer.from("// Gr\xf6\xdfe\n`define WIDTH 4\n", "latin1"),
    "doc/picture.png": Buffer.from([137, 80, 78, 71, 0, 255]),
  };
  await choose(page, "Open a folder", folderOf({ ...given, ".git/HEAD": "" }, "memory"));
  await page.getByText("Left out 1 file of version control").waitFor();
  await page.getByLabel("Defines").fill("FIRST=1");
  await page.getByLabel("Reset").fill("rst == 1");
  await page.getByLabel("Parameters").fill("LIMIT=3");
  await settle(page, "Unsafe");
  await page.getByLabel("Parameters").fill("LIMIT=4");
  await rewrite(page, "endmodule", "endmodule : rom");
  await settle(page, "Safe");
  await button(page, /^Files/).click();
  await button(page, "Move rom.txt up").click();
  const order = await tabs(page);
  assert.deepEqual(order, ["picture.png", "width.vh", "rom.txt", "rom.sv"]);
  await button(page, /^Files/).click();

  const zip = await checkZip(page);
  given["rom.sv"] = given["rom.sv"].replace("endmodule", "endmodule : rom");
  for (const [name, content] of Object.entries(given)) {
    assert.deepEqual(Buffer.from(zip.files[name]), Buffer.from(content), name);
  }
  await openTexts(page, { "memory.zip": zip.bytes });
  await settle(page, "Safe");
  assert.deepEqual([await projectName(page), await tabs(page)], ["memory_2", order]);
  assert.equal(await page.getByLabel("Reset").inputValue(), "rst == 1");
  await tab(page, "width.vh").click();
  assert.match(await editor(page).innerText(), /Größe/);
});

benchTest("picked files are read however they were saved, with their data", async (page) => {
  const text = `\ufeff\`include "b.vh"\r\nmodule a(input x);\r\nalways @* mine: assert (x == \`B);\r\nendmodule`;
  await openTexts(page, {
    "a.sv": text,
    "b.vh": Buffer.from("\ufeff`define B 1", "utf16le"),
    "rom.txt": "1",
  });
  await settle(page, "Unsafe");
  assert.deepEqual(await gutter(page), ["unsafe mine"]);
  assert.deepEqual(await tabs(page), ["a.sv", "b.vh", "rom.txt"]);

  await choose(page, "Open files", file("model.aig", "aig 0 0 0 0 0\n"));
  assert.match(await page.getByRole("alert").innerText(), /model.aig.*go to index.html/);
  await choose(page, "Open files", file("cut.zip", "PK"));
  await page.getByRole("alert").filter({ hasText: "cut.zip cannot be unpacked" }).waitFor();
  assert.equal(await projectName(page), "a");
});

const SCRIPT = `[tasks]
prf
cvr
[options]
prf: mode prove
cvr: mode cover
[script]
read -formal digit.v
prep -top digit
[files]
../../rtl/digit.v
`;

const DIGIT = `module digit (input clk, tick);
  reg [3:0] n = 0;
  wire wraps = n == 9;
  always @(posedge clk) if (tick) n <= wraps ? 0 : n + 1;
  always @* assert (n <= 9);
  always @* cover (wraps);
endmodule
`;

benchTest(
  "a bug in a task of an .sby file is found and mended, and the zip is proved",
  async (page) => {
    const task = page.getByLabel("Task");
    const folder = folderOf({
      "bench/formal/digit.sby": SCRIPT,
      "rtl/digit.v": DIGIT,
      "rtl/other.v": "broken",
    });
    await choose(page, "Open a folder", folder);
    await task.selectOption("cvr");
    await settle(page, "Pass");
    assert.deepEqual(await gutter(page), ["reached always @* cover (wraps);"]);
    assert.equal(await page.getByLabel("Defines").count(), 0);

    // Picked one by one, the files have lost their folders.
    await openTexts(page, { "digit.sby": SCRIPT, "digit.v": DIGIT });
    await settle(page, "Pass");
    assert.equal(await task.inputValue(), "prf");
    await rewrite(page, "wire wraps", "wire wraps = n == 10;");
    await settle(page, "Fail");
    assert.equal((await values(page))["n[3:0]"], "A");
    await page.locator(".waveform").press("ArrowLeft");
    assert.match(await hoverOver(page, "always @(posedge", "wraps"), /wraps 0$/);
    await rewrite(page, "wire wraps", "wire wraps = n >= 9;");
    await settle(page, "Pass");
    const zip = await checkZip(page);
    assert.match(zip.text("rtl/digit.v"), /n >= 9/);

    await tab(page, "digit.sby").click();
    await rewrite(page, "prep -top", "cutpoint digit");
    await settle(page, "Error digit.sby:9");
  },
);

benchTest("a project that is too large for a link is shared as a zip", async (page) => {
  const text = `${TOP}/*\n${randomBytes(39_000).toString("hex").replace(/.{78}/g, "$&\n")}*/\n`;
  await openTexts(page, { "large.sv": text });
  await button(page, "Copy link").click();
  await page.getByText("too large for a link").waitFor();
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Download Zip of the project").click(),
  ]);
  await openTexts(page, { [saved.suggestedFilename()]: readFileSync(await saved.path()) });
  assert.equal((await downloadZip(page)).text("large.sv"), text);
});

benchTest("projects and files are named, copied and deleted", async (page) => {
  async function name(label, typed) {
    await page.getByLabel(label).fill(typed);
    await page.keyboard.press("Enter");
  }
  await button(page, "New").click();
  await name("Project name", "first");
  await rewrite(page, "assert (1)", "// in both");
  await button(page, "Copy the project").click();
  await name("Project name", "second");
  await rewrite(page, "// in both", "// in the copy");
  await button(page, "Rename the project").click();
  await name("Project name", "first");
  assert.match(await page.getByRole("alert").innerText(), /already a project named first/);

  await button(page, "New file").click();
  await name("File name", "top.sv");
  assert.match(await page.getByRole("alert").innerText(), /already a file/);
  await button(page, /^Files/).click();
  await button(page, "Rename new.sv").click();
  await name("File name", "../inc/a.vh");
  await choose(page, "Add a folder", folderOf({ "b.vh": "// b" }, "more"));
  await button(page, "Remove more/b.vh").waitFor();
  await button(page, "Remove inc/a.vh").click();
  assert.deepEqual(await tabs(page), ["top.sv", "b.vh"]);
  await button(page, /^Files/).click();

  await button(page, "Delete the project").click();
  await editor(page).getByText("// in both").waitFor();
  assert.equal(await projectName(page), "first");
  assert.equal(await projects(page).getByText("second").count(), 0);
});

benchTest("what is typed survives an example, a reload, another tab and a link", async (page) => {
  await openProject(page, "A FIFO with a bug");
  await rewrite(page, "assign full", `assign full = level == DEPTH; // ${MARKUP} é`);
  await page.getByLabel("Parameters").fill("DEPTH=8");
  await button(page, "New file").click();
  await page.getByLabel("File name").fill("<b>notes.vh");
  await page.keyboard.press("Enter");
  await editor(page).fill("// kept");
  await openProject(page, "Two clocks");
  await openProject(page, "fifo");
  await tab(page, "<b>notes.vh").click();
  await button(page, "Switch between light and dark").click();
  await editor(page).press("End");
  await page.keyboard.type("!");
  await page.reload();

  async function assertKept(shown) {
    assert.equal(await shown.getByLabel("Parameters").inputValue(), "DEPTH=8");
    assert.equal(await editor(shown).textContent(), "// kept!");
    await tab(shown, "fifo.sv").click();
    await shown.getByText("onerror=alert(1)> é").waitFor();
    await tab(shown, "<b>notes.vh").click();
  }
  await assertKept(page);
  assert.equal(await page.evaluate(() => document.documentElement.style.colorScheme), "dark");
  await button(page, "Copy link").click();
  const link = page.url();

  const other = await page.context().newPage();
  await other.goto(url);
  await assertKept(other);
  await editor(other).fill("// there");
  await other.close();
  await editor(page).fill("// here");
  await page.getByText("this tab's edits go to fifo_2").waitFor();
  for (const [name, text] of [
    ["fifo", "// there"],
    ["fifo_2", "// here"],
  ]) {
    await openProject(page, name);
    await editor(page).getByText("A FIFO with a bug").waitFor();
    await tab(page, "<b>notes.vh").click();
    assert.equal(await editor(page).textContent(), text);
  }

  await page.goto(link);
  await editor(page).getByText("A FIFO with a bug").waitFor();
  await tab(page, "<b>notes.vh").click();
  await assertKept(page);
  await settle(page, "Safe");
  await page.goto(link.slice(0, -40));
  assert.match(await page.getByRole("alert").textContent(), /link is damaged/);
});

/** Browsers and links hold these. Never change the files: add others for a new version. */
const stored = (name) => JSON.parse(readFileSync(new URL(`stored/${name}`, import.meta.url)));

benchTest("a link and a draft of version 1 open whole", async (page) => {
  const { link, draft } = stored("verilog-1.json");
  await page.evaluate((record) => {
    sessionStorage.clear();
    localStorage.setItem(`kstep.verilog-draft.${record.id}`, JSON.stringify(record));
    sessionStorage.setItem("kstep.open-verilog-draft", record.id);
    history.replaceState(null, "", location.pathname);
  }, draft);
  await page.reload();
  await settle(page, "Unsafe 1 of 1 assertion");
  const fields = ["Top", "Defines", "Parameters", "Time limit (s)"].map((label) =>
    page.getByLabel(label, { exact: true }).inputValue(),
  );
  assert.deepEqual(await Promise.all(fields), ["top", "D=1", "N=2", "30"]);
  const name = await projectName(page);
  await page.goto(`${url}#${link}`);
  await page.getByText("from_link").first().waitFor();
  await settle(page, "Safe 1 of 1 assertion");
  await openProject(page, name);
  await editor(page).getByText("from_draft").waitFor();
  assert.equal((await downloadZip(page)).text("top.sv"), draft.project.files[0].text);
});

benchTest("a link and a project of version 2 open whole, and so does their zip", async (page) => {
  const { link, records, zip } = stored("verilog-2.json");
  async function assertWhole() {
    await editor(page).getByText("from_second").waitFor();
    await settle(page, "Safe 1 of 1");
    assert.deepEqual([...(await downloadZip(page)).files["data.bin"]], [0, 255]);
    await openProject(page, "A FIFO with a bug");
  }
  await page.goto(`${url}#${link}`);
  await assertWhole();
  await page.evaluate(async (entries) => {
    const opening = indexedDB.open("kstep-verilog");
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const store = opening.result.transaction("projects", "readwrite").objectStore("projects");
    for (const [key, record] of entries) store.put(record, key);
    dispatchEvent(new Event("focus"));
  }, records);
  await openProject(page, "second");
  await assertWhole();
  await openTexts(page, { "second.zip": Buffer.from(zip, "base64") });
  await assertWhole();
});

/** Storage is full, and Yosys never starts. */
function hamper() {
  IDBObjectStore.prototype.put = () => {
    throw new DOMException("No room", "QuotaExceededError");
  };
  globalThis.Worker = class {
    postMessage() {}
  };
}

pageTest(
  "the editor needs no Yosys, and says if it cannot store",
  { url, prepare: hamper },
  async (page) => {
    await rewrite(page, "assign full", "// typed");
    await page.getByText("Loading Yosys").waitFor();
    assert.match(await page.getByRole("alert").innerText(), /a reload would lose them/);
    await openProject(page, "Two clocks");
    await openProject(page, "fifo");
    await editor(page).getByText("// typed").waitFor();
    await button(page, "Stop").click();
    await settle(page, "Stopped");
  },
);
