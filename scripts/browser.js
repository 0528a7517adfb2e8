/** Finds and starts the browsers that the tests and benchmarks drive. */
import { existsSync } from "node:fs";
import { chromium } from "playwright-core";
import puppeteer from "puppeteer-core";
import { findProgram } from "./programs.js";

/** `$CHROMIUM`, one on the PATH, or the one that Playwright downloaded. */
export function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
  const downloaded = chromium.executablePath();
  return (
    process.env.CHROMIUM ??
    findProgram(...names) ??
    (existsSync(downloaded) ? downloaded : undefined)
  );
}

/** `$FIREFOX`, or one on the PATH. */
export function findFirefox() {
  return process.env.FIREFOX ?? findProgram("firefox-esr", "firefox");
}

/**
 * Gives a Playwright `Browser`.
 * @param {string[]} [args] More flags for Chromium.
 */
export function launchChromium(args = []) {
  const executablePath = findChromium();
  if (!executablePath) throw new Error("Install Chromium, or set CHROMIUM to its path.");
  const offline = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  return chromium.launch({
    executablePath,
    args: [...offline, "--disable-quic", "--disable-gpu", "--no-first-run", ...args],
  });
}

/** Gives a Puppeteer `Browser`: Playwright drives only its own patched Firefox. */
export function launchFirefox() {
  const executablePath = findFirefox();
  if (!executablePath) throw new Error("Install Firefox, or set FIREFOX to its path.");
  return puppeteer.launch({ browser: "firefox", executablePath });
}
