import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pageTest, settled } from "./support/fixture.js";

const appFolder = (site) => readdirSync(site).find((name) => name.startsWith("app-"));

/** The built site with one change to its styles, stamped anew. */
function nextRelease() {
  const site = mkdtempSync(join(tmpdir(), "scope-release-"));
  after(() => rmSync(site, { recursive: true }));
  cpSync("dist", site, { recursive: true });
  const old = appFolder(site);
  renameSync(join(site, old), join(site, "app"));
  writeFileSync(join(site, "index.html"), readFileSync("dist/index.html", "utf8").replaceAll(old, "app"));
  cpSync("www/offline.js", join(site, "app/offline.js"));
  appendFileSync(join(site, "app/style.css"), "body { z-index: 2 }");
  execFileSync("node", ["scripts/stamp.js"], { env: { ...process.env, TRUNK_STAGING_DIR: site } });
  return site;
}

async function onlyCached(page, folder) {
  await page.evaluate(async (folder) => {
    const isAlone = async () => (await caches.keys()).map((name) => name.endsWith(folder)).join() === "true";
    const isActive = async () => (await navigator.serviceWorker.getRegistration())?.active?.state === "activated";
    for (let looks = 0; !((await isAlone()) && (await isActive())); looks++) {
      if (looks > 600) throw new Error(`The caches are ${await caches.keys()}.`);
      await new Promise((later) => setTimeout(later, 50));
    }
  }, folder);
}

const next = nextRelease();

pageTest("after one visit all of it works offline, and a new release replaces the old whole", "grid=16", async (page, site) => {
  await settled(page);
  await onlyCached(page, appFolder("dist"));
  site.isDown = true;
  await page.reload();
  await settled(page);
  await page.selectOption("#sample", "eurusd-2020-2024");
  await settled(page);
  await page.setInputFiles("#file", "tests/fixtures/price-files/workbook.xlsx");
  await settled(page);

  Object.assign(site, { isDown: false, folder: next });
  await page.reload();
  await settled(page);
  await onlyCached(page, appFolder(next));
  site.isDown = true;
  await page.reload();
  await settled(page);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).zIndex), "2");
}, { serviceWorkers: "allow", expectedErrors: /ERR_EMPTY_RESPONSE|fetching the script/ });

pageTest("an open tab outlives a new release, and offers a reload", "grid=16&workers=1", async (page, site) => {
  await settled(page);
  await onlyCached(page, appFolder("dist"));
  site.folder = next;
  const other = await page.context().newPage();
  await other.goto(`${site.url}#grid=8`);
  await settled(other);
  await page.bringToFront();
  await page.locator("#update").waitFor();
  assert.ok(await other.locator("#update").isHidden());

  // A new worker and the reader, both of the old release, which the host no longer has.
  await page.evaluate(() => (location.hash = "grid=16&workers=2&seed=2"));
  await page.setInputFiles("#file", "tests/fixtures/price-files/workbook.xlsx");
  await page.locator("#understood", { hasText: "workbook.xlsx" }).waitFor();
  await settled(page);
  await page.click("#reload");
  await page.waitForFunction(() => getComputedStyle(document.body).zIndex === "2");
  await onlyCached(page, appFolder(next));
}, { serviceWorkers: "allow" });

pageTest("the offline copy does not hide the host's redirect", "grid=8", async (page, site) => {
  await settled(page);
  await onlyCached(page, appFolder("dist"));
  site.redirect = `${site.url}${appFolder("dist")}/icon.svg`;
  await page.reload();
  assert.match(page.url(), /icon\.svg/);
}, { serviceWorkers: "allow" });

pageTest("the CSP forbids the page any other origin", "grid=8", async (page, site) => {
  // The same test server, under another name.
  const foreign = `${site.url.replace("127.0.0.1", "localhost")}index.html`;
  const directive = await page.evaluate((url) => new Promise((resolve) => {
    addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
    fetch(url).then(() => resolve("allowed"), () => {});
  }), foreign);
  assert.equal(directive, "connect-src");
}, { expectedErrors: /Content Security Policy/ });
