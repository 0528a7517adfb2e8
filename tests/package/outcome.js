/** Opens a page in a browser, and gives the one line of text that the page reports. */
import { Browser, createProfile, launch } from "@puppeteer/browsers";
import { findFirefox } from "../../scripts/browser.js";
import { temporaryFolder } from "./support.js";

const LIMIT_MS = 60_000;

/** The source of the function that a page reports with. No content security policy bars a log. */
export const REPORT = `(text) => console.log("outcome=" + encodeURIComponent(text))`;
const OUTCOME = /outcome=([^"]*)/;

export async function outcomeInChromium(chromium, url) {
  const page = await chromium.newPage();
  try {
    const predicate = (message) => OUTCOME.test(message.text());
    const [message] = await Promise.all([
      page.waitForEvent("console", { predicate, timeout: LIMIT_MS }),
      page.goto(url),
    ]);
    return decodeURIComponent(OUTCOME.exec(message.text())[1]);
  } finally {
    await page.close();
  }
}

/** With no driver: under WebDriver, `new Worker` inside a worker now and then never returns. */
export async function outcomeInFirefox(context, url) {
  const path = temporaryFolder(context);
  const preferences = { "devtools.console.stdout.content": true };
  await createProfile(Browser.FIREFOX, { path, preferences });
  const firefox = launch({
    executablePath: findFirefox(),
    args: ["--headless", "--no-remote", "--profile", path, url],
    env: process.env,
  });
  try {
    return decodeURIComponent(await firefox.waitForLineOutput(OUTCOME, LIMIT_MS));
  } catch (cause) {
    const log = firefox.getRecentLogs().join("\n");
    throw new Error(`${url} reported nothing. Firefox printed:\n${log}`, { cause });
  } finally {
    await firefox.close();
  }
}
