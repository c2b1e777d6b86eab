// Finds an installed browser. As a command (`node locate.js chromium`), fails when there is none.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const NAMES = {
  chromium: ["chromium", "chromium-browser", "google-chrome", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"],
  firefox: ["firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"],
};

/**
 * The path in the variable CHROMIUM or FIREFOX, else the first usual name found.
 * @param {"chromium" | "firefox"} browser
 * @returns {string | undefined}
 */
export function locate(browser) {
  const folders = ["", ...(process.env.PATH ?? "").split(delimiter)];
  const candidates = NAMES[browser].flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env[browser.toUpperCase()] ?? candidates.find((path) => existsSync(path));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  process.exitCode = locate(process.argv[2] === "firefox" ? "firefox" : "chromium") ? 0 : 1;
}
