/** verilog.html, from file:// with the network off. */
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/programs.js";
import { pageTest } from "../page/harness.js";

const file = join(root, "www", "dist", "verilog.html");
const url = pathToFileURL(file).href;
const visit = (name, body) => pageTest(name, { url, viewport: { width: 1440, height: 900 } }, body);

async function settle(page, word) {
  const status = page.locator(".verdict:not(.running) [role=status]");
  assert.match((await status.textContent()).replace(/\s+/g, " "), new RegExp(`^${word}`));
}

/** The marks in the gutter, each with the text of the line that it stands beside. */
function gutter(page) {
  return page.evaluate(() => {
    const top = (element) => Math.round(element.getBoundingClientRect().top / 4);
    const lines = [...document.querySelectorAll(".cm-line")];
    return [...document.querySelectorAll(".verdicts .mark")].map((mark) => {
      const line = lines.find((each) => Math.abs(top(each) - top(mark)) <= 1);
      return `${mark.dataset.look} ${/(\w+):/.exec(line.textContent)?.[1] ?? line.textContent.trim()}`;
    });
  });
}

async function rewrite(page, before, after) {
  await page.locator(".cm-line", { hasText: before }).last().click();
  await page.keyboard.press("End");
  await page.keyboard.press("Shift+Home");
  await page.keyboard.insertText(after);
}

const choose = (page, label) => page.getByLabel("Design", { exact: true }).selectOption({ label });

test("the page is one file of at most 15 MB", () => assert.ok(statSync(file).size <= 15e6));

visit("verdicts, the waveform and errors follow the edits", async (page) => {
  await settle(page, "Unsafe");
  assert.deepEqual(await gutter(page), [
    "unsafe no_overflow",
    "safe count_matches",
    "safe never_both",
    "reached fills_up",
  ]);
  const value = (name) =>
    page
      .locator(".waveform-names div", { has: page.getByText(name, { exact: true }) })
      .locator("dd");
  assert.match(await value("count[2:0]").textContent(), /5$/);
  await page.locator(".verdicts [data-look=reached]").click();
  await page.getByRole("heading", { name: "How fills_up is reached" }).waitFor();

  await rewrite(page, "assign full", "assign full = = 4;");
  await settle(page, "Error fifo.sv:15 Syntax error");
  assert.deepEqual(await gutter(page), ["error assign full = = 4;"]);
  assert.match(await page.locator(".line-error").textContent(), /syntax error/);

  await rewrite(page, "assign full", "assign full = level == DEPTH;");
  await settle(page, "Safe 3 of 3 assertions proved · 1 of 1 cover reached");
});

visit("what is typed survives a reload, an example and a link", async (page) => {
  await rewrite(
    page,
    "assign full",
    "assign full = level == DEPTH; // <img src=x onerror=alert(1)> é",
  );
  await page.getByLabel("Parameters").fill("DEPTH=8");
  await page.getByRole("button", { name: "Add a file" }).click();
  await page.getByLabel("File name").fill("<b>notes.vh");
  await page.keyboard.press("Enter");
  await page.locator(".cm-content").fill("// kept");
  const assertKept = async (shown) => {
    await settle(shown, "Safe");
    await shown.getByText("onerror=alert(1)> é").waitFor();
    assert.equal(await shown.getByLabel("Parameters").inputValue(), "DEPTH=8");
    await shown.getByRole("button", { name: "<b>notes.vh", exact: true }).click();
    assert.equal(await shown.locator(".cm-content").textContent(), "// kept");
  };
  await page.reload();
  await assertKept(page);

  await page.getByRole("button", { name: "Copy link" }).click();
  const link = page.url();
  await choose(page, "An empty module");
  await page.getByLabel("Design", { exact: true }).selectOption({ index: 0 });
  await assertKept(page);

  await page.evaluate(() => localStorage.clear());
  await page.goto("about:blank");
  await page.goto(link);
  await assertKept(page);
  await page.goto(link.slice(0, -40));
  assert.match(await page.getByRole("alert").textContent(), /link is damaged/);
});

visit("a link and a draft of version 1 open", async (page) => {
  const { link, draft } = JSON.parse(readFileSync(new URL("stored-1.json", import.meta.url)));
  await page.evaluate(
    (stored) => localStorage.setItem(`kstep.verilog-draft.${stored.id}`, JSON.stringify(stored)),
    draft,
  );
  await page.reload();
  await settle(page, "Unsafe 1 of 1 assertion");
  await page.goto(`${url}#${link}`);
  await page.getByText("from_link").first().waitFor();
  await settle(page, "Safe 1 of 1 assertion");
});

visit("each example shows what it says, and its advice mends it", async (page) => {
  await choose(page, "A skid buffer, in three files");
  await settle(page, "Safe");
  await page.getByRole("button", { name: "sink.keeps" }).click();
  assert.deepEqual(await gutter(page), ["assumed kept", "safe keeps"]);

  await choose(page, "Two clocks");
  await settle(page, "Unsafe.*several clocks");
  await rewrite(page, "wire send", "wire send = pulse && !busy;");
  await settle(page, "Safe");

  await choose(page, "An arbiter that starves");
  await settle(page, "Unsafe");
  assert.deepEqual(await gutter(page), ["safe exclusive", "safe serves_0", "unsafe serves_1"]);
  await page.getByLabel("Parameters").fill("FAIR=1");
  await settle(page, "Safe");

  await choose(page, "A memory of 64 kbit");
  await settle(page, "Safe");

  await choose(page, "A proof for the wrong reason");
  await settle(page, "Safe");
  assert.match(await page.getByRole("note").textContent(), /never enabled.*starts_in_reset/);
  await rewrite(page, "starts_in_reset", "initial assume (rst);");
  await settle(page, "Unsafe");
});

visit("opened files become a design, in which axe finds no fault", async (page) => {
  const source = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  await page
    .locator("input[type=file]")
    .setInputFiles([
      source(
        "a.sv",
        '\ufeff`include "b.vh"\r\nmodule a(input x);\r\nalways @* mine: assert (x == `B);\r\nendmodule',
      ),
      source("b.vh", "`define B undeclared"),
    ]);
  await page.getByText("mine").first().waitFor();
  await settle(page, "Unsafe");
  assert.deepEqual(await gutter(page), ["unsafe mine"]);
  await page.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core"), "utf8"));
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id} ${nodes[0].html}`),
      [],
    );
  }
});
