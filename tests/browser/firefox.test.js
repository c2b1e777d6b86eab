import assert from "node:assert/strict";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { scope } from "./support/fixture.js";
import { locate } from "./support/locate.js";
import { serve } from "./support/server.js";

const executablePath = locate("firefox");

test("Firefox gives the command line's answer and rank, and reads a workbook", { skip: !executablePath && "Firefox is not installed" }, async (t) => {
  const [site, browser] = await Promise.all([serve(), puppeteer.launch({ browser: "firefox", executablePath })]);
  t.after(() => browser.close().finally(site.close));
  const page = await browser.newPage();
  page.setDefaultTimeout(90_000);
  const answer = async (n) => (await page.waitForSelector(`#status[data-state=done][data-n="${n}"]`)).evaluate((status) => status.textContent);

  await page.goto(`${site.url}#grid=64&seed=3&cell=0.3,0.4`);
  assert.equal(await answer(252), scope("field - --grid 64 --seed 3").answer);
  const { theta, rank } = await page.$eval("#readout", (readout) => ({ ...readout["dataset"] }));
  assert.equal(Number(rank), scope(`test - --seed 3 --theta ${theta}`).rank);

  const opening = "www/samples/sp500-2007-2008.csv";
  await page.evaluate(() => (location.hash = ""));
  const sharp = scope(`field ${opening} --statistic likelihood --beyond`, "");
  assert.equal(await answer(sharp.data.values.length - 1), sharp.answer);
  await page.evaluate(() => (location.hash = "grid=64&seed=3"));
  await answer(252);

  const workbook = "tests/fixtures/price-files/workbook.xlsx";
  await (await page.$("input#file")).uploadFile(workbook);
  const native = scope(`field ${workbook} --grid 64 --seed 3`, "");
  assert.equal(await answer(native.data.values.length - 1), native.answer);
});
