/** What a visitor does and reads in verilog.html. */
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { button, choose, file, pageUrl } from "./actions.js";
import { pageTest } from "./harness.js";

export const url = new URL("verilog.html", pageUrl).href;

/** Yosys takes seconds to load, so a file's tests share a tab. Each opens a project of its own. */
export const benchTest = (name, body) => pageTest(name, { url, stays: true }, body);

/** Waits until the check has ended with these words. */
export async function settle(page, words) {
  const ended = page.locator(".verdict:not(.running) [role=status]");
  await ended
    .filter({ hasText: RegExp(`^${words.replaceAll(" ", "\\s+")}`) })
    .waitFor()
    .catch(async (cause) => {
      throw new Error(`Not “${words}” but: ${await page.getByRole("status").innerText()}`, {
        cause,
      });
    });
}

export const projects = (page) => page.getByLabel("Project", { exact: true });

export const openProject = (page, label) => projects(page).selectOption({ label });

export const projectName = (page) => projects(page).locator("option:checked").textContent();

/** Opens these texts, by name, as a new project. */
export async function openTexts(page, texts) {
  const before = await projects(page).inputValue();
  const files = Object.entries(texts).map(([name, text]) => file(name, text));
  await choose(page, "Open files", files);
  await page.waitForFunction((old) => document.querySelector("select").value !== old, before);
}

/** Replaces the last line that holds `before`, wherever it is in the shown file. */
export async function rewrite(page, before, after) {
  await page.locator(".cm-line", { hasText: before }).last().click();
  await page.keyboard.press("End");
  await page.keyboard.press("Shift+Home");
  await page.keyboard.insertText(after);
}

/** The marks in the gutter, each with the label or the text of the line that it stands beside. */
export function gutter(page) {
  return page.evaluate(() => {
    const top = (element) => Math.round(element.getBoundingClientRect().top / 4);
    const lines = [...document.querySelectorAll(".cm-line")];
    return [...document.querySelectorAll(".verdicts .mark")].map((mark) => {
      const line = lines.find((each) => Math.abs(top(each) - top(mark)) <= 1);
      return `${mark.dataset.look} ${/(\w+):/.exec(line.textContent)?.[1] ?? line.textContent.trim()}`;
    });
  });
}

/** Each row of the list of properties, as its verdict and its title. */
export const listed = (page) =>
  page
    .locator(".properties button")
    .evaluateAll((rows) =>
      rows.map(({ children: [badge, title] }) => `${badge.textContent} ${title.textContent}`),
    );

export const row = (page, text) => page.locator(".properties button", { hasText: text });

/** The value at the cursor of each signal in the waveform, by its name. */
export const values = (page) =>
  page
    .locator(".waveform-names dl > div")
    .evaluateAll((rows) =>
      rows.map((each) => [...each.children].map(({ textContent }) => textContent)),
    )
    .then(Object.fromEntries);

export async function hoverOver(page, line, word) {
  const { x, y } = await page
    .locator(".cm-line", { hasText: line })
    .last()
    .evaluate((element, wanted) => {
      element.scrollIntoView({ block: "nearest" });
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      while (!walker.nextNode().data.includes(wanted));
      const range = new Range();
      const start = walker.currentNode.data.indexOf(wanted);
      range.setStart(walker.currentNode, start);
      range.setEnd(walker.currentNode, start + wanted.length);
      const box = range.getBoundingClientRect();
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    }, word);
  await page.mouse.move(0, 0);
  await page.getByRole("tooltip").waitFor({ state: "detached" });
  await page.mouse.move(x, y, { steps: 2 });
  return (await page.getByRole("tooltip").innerText()).replace(/\s+/g, " ");
}

/** The archive, and its files by their paths below its one folder. */
export async function downloadZip(page) {
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Download Zip").click(),
  ]);
  const bytes = readFileSync(await saved.path());
  const entries = Object.entries(unzipSync(bytes)).map(([path, content]) => [
    path.replace(/^[^/]+\//, ""),
    content,
  ]);
  const files = Object.fromEntries(entries);
  return { bytes, files, text: (name) => strFromU8(files[name]) };
}

/** Its count reaches the top later than anyone can wait, so `slow` stays undecided. */
export const SLOW = `module slow (input clk, input a);
  logic [59:0] count = 0;
  logic [1:0] few = 0;
  always_ff @(posedge clk) begin count <= count + 1; few <= few == 2 ? 0 : few + 1; end
  always_comb slow: assert (count != 60'hfff_ffff_ffff_ffff);
  always_comb quick: assert (few != 3);
endmodule
`;
