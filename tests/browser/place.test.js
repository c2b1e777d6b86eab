// The page keeps the user's place, and says whose results it shows.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { YEAR, analysis, inAddress, pageTest, reveal, scope, settled } from "./support/fixture.js";

const SHARP = "statistic=likelihood&beyond=1&grid=16";
const CRISIS = readFileSync("www/samples/sp500-2007-2008.csv", "utf8");
const ROWS = YEAR.trim().split("\n").slice(1).map((row) => row.split(","));
const PHONE = { viewport: { width: 390, height: 844 } };

const upload = (page, name, content) => page.setInputFiles("#file", { name, mimeType: "text/csv", buffer: Buffer.from(content) });
const withReturns = (page, n) => page.locator(`#status[data-state=done][data-n="${n}"]`).waitFor();

pageTest("after two pastes, Back undoes a remedy alone", SHARP, async (page) => {
  await page.fill("#paste", CRISIS);
  await withReturns(page, 504);
  await inAddress(page, "sample", /own/);
  await page.fill("#paste", YEAR);
  await withReturns(page, 252);
  await page.locator("#remedy", { hasText: "Try GJR" }).click();
  await inAddress(page, "model", /gjr/);
  await page.goBack();
  await page.locator("#remedy", { hasText: "Try GJR" }).waitFor();
  const { settings, data } = await analysis(page);
  assert.deepEqual([settings.model, data.values, await page.inputValue("#paste")], [undefined, scope("read -").values, YEAR]);
});

pageTest("a large file outlives a reload with the rows that its dates left out", "grid=8", async (page) => {
  await settled(page);
  await upload(page, "large.csv", ["Date,Close,Note", ...ROWS.map((row) => `${row},${"x".repeat(9000)}`)].join("\n"));
  await page.locator("#understood", { hasText: "large.csv" }).waitFor();
  await (await reveal(page, "#from")).fill("2014-07-01");
  await withReturns(page, 127);
  await inAddress(page, "from");
  await page.reload();
  await withReturns(page, 127);
  await (await reveal(page, "#from")).fill("");
  await withReturns(page, 252);
});

pageTest("an edit of the paste box keeps the column and the dates, and another column ends the zoom", "grid=8", async (page) => {
  const text = ["Date,Open,Close", ...ROWS.map(([day, close], index) => `${day},${ROWS.at(-1 - index)[1]},${close}`)].join("\n");
  await page.fill("#paste", text);
  await inAddress(page, "sample", /own/);
  await page.goto(`${page.url()}&view=0,0.2,0.5,0.9`);
  await settled(page);
  assert.ok((await analysis(page)).settings.view);
  await (await reveal(page, "#column")).selectOption("Open");
  await page.fill("#from", "2014-07-01");
  await withReturns(page, 127);
  await page.fill("#paste", `${text}\n2015-01-02,1850,2050`);
  await withReturns(page, 128);
  const { settings, data } = await analysis(page);
  assert.deepEqual([data.column, settings.from, settings.view], ["Open", "2014-07-01", undefined]);
});

pageTest("twenty tickers are one list on a phone, and the one in use is named", "grid=8", async (page) => {
  await settled(page);
  const tickers = [..."ABCDEFGHIJKLMNOPQRST"].map((letter) => letter.repeat(3));
  const rows = tickers.flatMap((ticker, index) => ROWS.map(([day, close]) => `${day},${ticker},${Number(close) + index}`));
  await upload(page, "stacked.csv", ["Date,Ticker,Close", ...rows].join("\n"));
  await settled(page, "question");
  assert.deepEqual((await page.locator("#answer-list option").allTextContents()).slice(1, 21), tickers);
  assert.equal(await page.locator("#answers button").count(), 0);
  await page.selectOption("#answer-list", "SSS");
  assert.equal((await analysis(page)).data.values[0], Number(ROWS[0][1]) + 18);
  for (const id of ["#showing", "#risk-subject", "#understood"]) assert.match(await page.textContent(id), /SSS/, id);
}, PHONE);

pageTest("after a refused file, the exports and the risk figures say whose results they are", "grid=8", async (page) => {
  await upload(page, "good.csv", YEAR);
  await page.locator("#understood", { hasText: "good.csv" }).waitFor();
  await settled(page);
  assert.doesNotMatch(await page.textContent("#share-note"), /earlier/);
  await upload(page, "bad.csv", "these are\nnot prices");
  await settled(page, "error");
  for (const id of ["#share-note", "#risk-left-over"]) assert.match(await page.textContent(id), /earlier data, good.csv/, id);
});

pageTest("a link without its data shows no risk figures until they are given", "sample=own&grid=8&tab=risk&amount=250000", async (page) => {
  await page.locator("#risk-answer", { hasText: "need your data" }).waitFor();
  assert.equal(await page.textContent("#risk-money"), "");
  await page.click("#tab-map");
  await page.fill("#paste", YEAR);
  await page.click("#tab-risk");
  await page.locator("#risk-money", { hasText: "On 250,000 held" }).waitFor();
});
