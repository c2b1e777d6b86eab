import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { YEAR, analysis, exported, pageTest, reveal, scope, settled } from "./support/fixture.js";

const FILES = "tests/fixtures/price-files";
const upload = (page, name, content) => page.setInputFiles("#file", { name, mimeType: "text/csv", buffer: Buffer.from(content) });

pageTest("text, code pages and workbooks are read as on the command line", "grid=8", async (page, site) => {
  await settled(page);
  assert.ok(!site.served.some((file) => /reader/.test(file)), "the workbook reader loads only when needed");
  for (const path of [`${FILES}/investing-german.csv`, `${FILES}/netease-gbk.csv`, `${FILES}/workbook.xlsx`]) {
    await page.setInputFiles("#file", path);
    const [{ data }, native] = [await analysis(page), scope(`read ${path}`, "")];
    assert.deepEqual([data.column, data.values], [native.column, native.values]);
    assert.ok((await page.textContent("#understood")).includes(native.column));
  }
});

pageTest("a question is answered with one click", "grid=8", async (page) => {
  await settled(page);
  await page.setInputFiles("#file", `${FILES}/two-tickers-long.csv`);
  await settled(page, "question");
  const answer = page.locator("#answers button").first();
  const ticker = await answer.textContent();
  await answer.click();
  assert.deepEqual((await analysis(page)).data.values, scope(`read ${FILES}/two-tickers-long.csv --ticker ${ticker}`, "").values);
});

pageTest("a dropped file is read, and its column and dates can be changed", "grid=8", async (page) => {
  await settled(page);
  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "dropped.csv"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, readFileSync(`${FILES}/yahoo.csv`, "utf8"));
  const { data } = await analysis(page);
  assert.equal(data.name, "dropped.csv");
  const from = new Date(data.dates_ms[10]).toISOString().slice(0, 10);
  await (await reveal(page, "#column")).selectOption("Open");
  await page.fill("#from", from);
  assert.deepEqual((await analysis(page)).data.values, scope(`read ${FILES}/yahoo.csv --column Open --from ${from}`, "").values);
});

pageTest("a bare column can be reversed", "grid=8", async (page) => {
  await settled(page);
  const closes = YEAR.trim().split("\n").slice(1).map((line) => Number(line.split(",")[1]));
  await page.fill("#paste", closes.join("\n"));
  await settled(page);
  assert.match(await page.textContent(".data"), /as given/);
  await page.check("#reverse");
  assert.deepEqual((await analysis(page)).data.values, closes.toReversed());
});

pageTest("EUR/CHF's jump is warned about with its date", "sample=eurchf-2014-2015&grid=16", async (page) => {
  await settled(page);
  assert.match(await page.textContent("#warnings"), /2015-01-15/);
  assert.match(await page.textContent("#understood"), /European Central Bank/);
});

pageTest("HTML in a header or a file name stays text, on the page and in exports", "grid=8", async (page) => {
  await settled(page);
  await upload(page, "=<img src=x>&.csv", YEAR.replace("Close", "<b id=planted>Close</b>"));
  await settled(page);
  assert.match(await page.textContent("#understood"), /<img src=x>.*<b id=planted>/);
  assert.equal(await page.locator("#planted, img").count(), 0);
  assert.match(String(await exported(page, "svg")), /=&lt;img src=x&gt;&amp;/);
  assert.doesNotMatch(String(await exported(page, "csv")), /[=<]/);
});

pageTest("an oversized file and a broken workbook are refused, and the next file is read", "grid=8", async (page) => {
  await settled(page);
  await upload(page, "big.csv", Buffer.alloc(50_000_001, "1\n"));
  assert.match(await settled(page, "error"), /50 MB/);
  await upload(page, "cut.xlsx", readFileSync(`${FILES}/workbook.xlsx`).subarray(0, 900));
  await page.locator("#status", { hasText: /workbook/ }).waitFor();
  await upload(page, "year.csv", YEAR);
  await settled(page);
});
