import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { analysis, pageTest, scope, settled } from "./support/fixture.js";

const HEAVY = "m=2000&r=200&grid=128&workers=2";

pageTest("workers that throw or end in mid-field are replaced, and no cell is lost", HEAVY, async (page) => {
  await page.locator("#status", { hasText: /coarse/ }).waitFor();
  const [first, second] = page.workers();
  await Promise.all([
    first.evaluate(() => self.reportError(new Error("planted"))).catch(() => {}),
    second.evaluate(() => self.close()).catch(() => {}),
  ]);
  assert.deepEqual((await analysis(page)).ranks, scope("field - -m 2000 -r 200 --grid 128").ranks);
  assert.equal(page.workers().filter((worker) => worker !== first && worker !== second).length, 2);
}, { expectedErrors: /planted/ });

pageTest("workers that cannot start are reported, and the page recovers", "grid=16", async (page) => {
  await settled(page);
  await page.route("**/worker.js", (route) => route.fulfill({ status: 404 }));
  await page.reload();
  assert.match(await settled(page, "error"), /worker failed/);
  await page.unroute("**/worker.js");
  await page.selectOption("#sample", "eurchf-2014-2015");
  assert.match(await settled(page), /region/);
}, { expectedErrors: /404/ });

pageTest("a browser without SIMD or without WebAssembly gets a message", "grid=8", async (page) => {
  for (const cripple of [() => (WebAssembly.validate = () => false), () => Reflect.deleteProperty(globalThis, "WebAssembly")]) {
    await page.addInitScript(cripple);
    await page.reload();
    assert.match(await settled(page, "error"), /lacks WebAssembly SIMD/);
  }
}, { expectedErrors: /WebAssembly/ });

pageTest("opened as a file, the page says how to serve it", "grid=8", async (page) => {
  await page.goto(pathToFileURL("dist/index.html").href);
  assert.match(await settled(page, "error"), /from a file.*http\.server/);
}, { expectedErrors: /file:|ERR_FAILED/ });
