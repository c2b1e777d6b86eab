// Starting Chromium, and waiting on the page.

import { chromium } from "playwright-core";
import { locate } from "./locate.js";

/** @param {string[]} args */
export function launch(args = []) {
  return chromium.launch({ executablePath: locate("chromium"), args: ["--disable-gpu", "--disable-quic", ...args] });
}

/**
 * Waits until the status has this state and the frame after it is drawn, and gives its text.
 * @param {import("playwright-core").Page} page
 */
export async function settled(page, state = "done") {
  try {
    await page.waitForSelector(`#status[data-state=${state}]`, { state: "attached" });
  } catch (cause) {
    throw new Error(`The status never became "${state}". It says: ${await page.textContent("#status")}`, { cause });
  }
  await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
  return ((await page.textContent("#status")) ?? "").replaceAll("\u00a0", " ");
}
