import assert from "node:assert/strict";
import { colours, inAddress, pageTest, scope, settled } from "./support/fixture.js";

const SHARP = "statistic=likelihood&beyond=1";
const TWENTY_YEARS = "www/samples/sp500-1999-2018.csv";

pageTest("one click shows the command line's value at risk, for any tail and side", SHARP, async (page) => {
  await settled(page);
  await page.click("#tab-risk");
  await settled(page);
  assert.equal(await page.textContent("#risk-answer"), scope("forecast -").answer);
  for (const part of ["#risk-answer", "#risk-check-line", "#risk-chart", "#backtest-answer", "#backtest-chart", "#backtest-counts"]) {
    const { y, height } = await page.locator(part).boundingBox();
    assert.ok(y + height <= 720, part);
  }
  await page.click('#risk [data-set="tail=0.01"]');
  await settled(page);
  assert.match(await page.textContent("#risk-answer"), /1 day in 100.*or more.*takes about \d+ returns/);
  await page.fill("#tail", "10 %");
  await page.selectOption("#side", "gain");
  await settled(page);
  assert.equal(await page.textContent("#risk-answer"), scope("forecast - --tail 0.1 --side gain").answer);
  assert.equal(await page.textContent("#backtest-answer"), scope("backtest - --tail 0.1 --side gain").answer);
  for (const chart of ["risk-chart", "backtest-chart", "backtest-counts"]) assert.ok((await colours(page, `#${chart}`)) > 20, chart);

  await page.click("#risk-check-line");
  await page.locator("#leverage-chart").waitFor();
});

for (const model of ["garch", "gjr", "egarch"]) {
  pageTest(`the simulated figures and the backtest are the command line's under ${model}`, `${SHARP}&grid=24&tab=risk&mean=ar1&model=${model}`, async (page) => {
    await page.fill("#horizon", "12");
    await page.fill("#amount", "2,500,000");
    await inAddress(page, "amount", /2500000/);
    await settled(page);
    const flags = `- --mean ar1 --model ${model}`;
    const { answer, sentences } = scope(`forecast ${flags} --grid 24 --horizon 12 --amount 2500000`);
    for (const [id, text] of Object.entries({ answer, ...sentences })) assert.equal(await page.textContent(`#risk-${id}`), text);
    const { methods } = scope(`backtest ${flags}`);
    const rows = await page.locator("#backtest-table tbody tr").evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));
    const expected = ["filtered", "gaussian", "ewma", "historical"].map((name) => methods[name]);
    assert.deepEqual(rows.map((row) => [row[1], row[3]]), expected.map((one) => [String(one.breaches), one.bunching_p_value.toFixed(3)]));
  });
}

pageTest("a long backtest fills in, stops and resumes", "sample=sp500-1999-2018&grid=8&tab=risk&model=gjr&refit=4&tail=0.01", async (page) => {
  await page.locator("#backtest-answer", { hasText: /^Over .* Testing 4,030 days/ }).waitFor();
  await page.click("#backtest-stop");
  await page.locator("#backtest-answer", { hasText: "Stopped" }).waitFor();
  const days = await page.getAttribute("#backtest-answer", "data-days");
  await settled(page);
  assert.ok(Number(days) < 4030 && days === (await page.getAttribute("#backtest-answer", "data-days")));
  await page.click("#backtest-stop");
  await settled(page);
  assert.equal(await page.textContent("#backtest-answer"), scope(`backtest ${TWENTY_YEARS} --model gjr --refit 4 --tail 0.01`, "").answer);
  assert.match(await page.textContent("#backtest-table"), /Basel.*(green|yellow|red) \(\d+\)/);
});

pageTest("too short a series gets no backtest but its figures, and a bad horizon is refused", "grid=16&from=2014-07-01&tab=risk", async (page) => {
  await settled(page);
  assert.match(await page.textContent("#backtest-answer"), /needs at least 200 returns/);
  assert.ok(await page.locator("#backtest-chart").isHidden());
  await page.fill("#horizon", "999");
  await page.locator("#risk-status", { hasText: "horizon must be from 1 to 250" }).waitFor();
  assert.match(await page.textContent("#risk-shortfall"), /expected shortfall, is \d/);
});

pageTest("a visit to a sample needs only the first module", "", async (page, site) => {
  await settled(page);
  assert.deepEqual([...new Set(site.served.filter((file) => file.endsWith(".wasm")).map((file) => file.split(/[\\/]/).pop()))], ["page_bg.wasm"]);
});

const HARD = "tests/fixtures/hard-cases";

pageTest("a doubt about the unit stands beside the figure, and one click takes the other reading", `${SHARP}&grid=16`, async (page) => {
  await page.setInputFiles("#file", `${HARD}/calm-percent.csv`);
  await page.locator("#other-kind", { hasText: "per cent" }).waitFor();
  await page.click("#tab-risk");
  await page.locator("#risk-warnings", { hasText: "100 times smaller" }).waitFor();
  await page.click("#risk-other-kind");
  await inAddress(page, "kind", /returns-percent/);
  await settled(page);
  assert.equal(await page.textContent("#risk-answer"), scope(`forecast ${HARD}/calm-percent.csv --grid 16 --kind returns-percent`, "").answer);
  assert.ok(await page.locator("#risk-other-kind").isHidden());

  assert.ok(await page.locator("#risk-simple").isHidden());
  await page.fill("#amount", "1000");
  await page.click("#risk-simple");
  await inAddress(page, "return-type", /simple/);
  await page.locator("#risk-simple").waitFor({ state: "hidden" });
});

pageTest("99 % means the tail of 1 %, and an amount is shown back as it was read", `${SHARP}&grid=16&tab=risk`, async (page) => {
  await page.fill("#tail", "99 %");
  await page.fill("#amount", "250 000");
  await inAddress(page, "amount", /^250000$/);
  await settled(page);
  assert.equal(await page.textContent("#risk-answer"), scope("forecast - --grid 16 --tail 0.01").answer);
  assert.deepEqual([await page.inputValue("#side"), await page.textContent("#amount-read")], ["loss", "= 250,000"]);
});

pageTest("the answer for a broken peg begins with the doubt", `${SHARP}&grid=16`, async (page) => {
  await page.setInputFiles("#file", `${HARD}/peg.csv`);
  await page.click("#tab-risk");
  await page.locator("#risk-answer[data-failed=true]").waitFor();
  await settled(page);
  assert.ok((await page.textContent("#risk-answer")).startsWith(scope(`forecast ${HARD}/peg.csv --grid 16`, "").doubt));
});
