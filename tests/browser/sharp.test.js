import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { analysis, colours, exported, inAddress, pageTest, reveal, scope, settled } from "./support/fixture.js";

const CRISIS = "www/samples/sp500-2007-2008.csv";
const text = async (page, selector, pattern) => {
  await page.locator(selector, { hasText: pattern }).waitFor({ state: "attached" });
  return page.textContent(selector);
};

pageTest("the page opens on the sharp region, and one switch shows the published one", "", async (page) => {
  assert.match(await settled(page), /^Volatility clusters, and a shock takes/);
  assert.match(await page.textContent("#promise"), /is exact for the pair/);
  await inAddress(page, "statistic", /likelihood/);
  const [shown, native] = [await analysis(page), scope(`field ${CRISIS} --statistic likelihood --beyond`, "")];
  for (const key of ["ranks", "ranges", "long_run", "answer"]) assert.deepEqual(shown[key], native[key], key);
  const [left, right, bottom, top] = (await page.getAttribute("#field", "data-window")).split(",").map(Number);
  assert.ok(left <= native.ranges.alpha[0] && native.ranges.alpha[1] <= right && top - bottom < 0.5);

  await page.click("#as-published");
  await inAddress(page, "statistic", /paper/);
  assert.ok((await analysis(page)).relative_area > 3 * native.relative_area);
  await page.click("#other-year");
  await page.waitForSelector('#status[data-state=done][data-n="252"]');
});

pageTest("the residual checks offer GJR, which finds that falls count for more", "statistic=likelihood&beyond=1", async (page) => {
  await settled(page);
  await (await reveal(page, "#try-gjr")).click();
  await inAddress(page, "model", /gjr/);
  assert.match(await settled(page), /^Falls raise volatility more than rises do/);
  const [shown, native] = [await analysis(page), scope("field - --statistic likelihood --beyond --model gjr")];
  for (const key of ["ranks", "ranges", "rules_out_symmetry"]) assert.deepEqual(shown[key], native[key], key);
  await text(page, "#risk-answer", /1 day in 20/);
  await settled(page);
  assert.ok((await colours(page, "#news-impact")) > 20);
});

pageTest("pasted fits are ranked in their own units, marked, and kept in the link", "grid=32", async (page) => {
  await settled(page);
  const before = await page.locator("#field").screenshot();
  await (await reveal(page, "#fits")).fill("omega 0.02 alpha 0.09 beta 0.88\n\n   omega alpha1 beta1\n7e-06 0.2 0.67");
  const items = page.locator("#fit-results li");
  await items.nth(1).waitFor();
  const [first, second] = await items.allTextContents();
  assert.match(first, new RegExp(`^A: .*per cent\\. Rank ${scope("test - --theta 0.02,0.09,0.88 --unit percent").rank} of`));
  assert.match(second, new RegExp(`^B: .*fractions\\. Rank ${scope("test - --theta 7e-6,0.2,0.67 --unit data").rank} of`));
  await settled(page);
  assert.notDeepEqual(await page.locator("#field").screenshot(), before);
  await inAddress(page, "fits");
  await page.reload();
  await items.nth(1).waitFor({ state: "attached" });
  assert.deepEqual(await items.allTextContents(), [first, second]);
});

pageTest("a package's table is converted, and a term that is not understood is named", "sample=sp500-2007-2008&grid=16", async (page) => {
  const table = (name) => `tests/fixtures/printed-fits/${name}.txt`;
  await (await reveal(page, "#fits")).fill(readFileSync(table("fgarch-leverage"), "utf8"));
  const shown = await text(page, "#fit-results", /Rank/);
  assert.match(shown, new RegExp(`0\\.2162·X².*Rank ${scope(`test ${CRISIS} --fit ${table("fgarch-leverage")}`, "").rank} of.*4αγ`));
  await inAddress(page, "fits");
  await page.reload();
  assert.equal(await text(page, "#fit-results", /Rank/), shown);
  await (await reveal(page, "#fits")).fill(readFileSync(table("rugarch-regressor"), "utf8"));
  assert.match(await settled(page, "error"), /"vxreg1", a regressor/);
});

pageTest("fits whose marks hide each other are named beside them", "grid=32&fits=0.06,0.2,0.68%0A0.02,0.05,0.3%0A0.06,0.201,0.68", async (page) => {
  await page.locator("#fit-results li").nth(2).waitFor({ state: "attached" });
  await settled(page);
  assert.deepEqual(String(await exported(page, "svg")).match(/[A-C](, [A-C])+/g), ["A, C"]);
});

pageTest("where a θ and its cell disagree, both are shown with their ω", "test=0.1,0.1,0.8&cell=0.1,0.8&grid=32", async (page) => {
  assert.match(await text(page, "#test-result", /Rank/), /outside the 90.*The map tests this point with its own ω.*inside\./);
});

pageTest("other orders and starts have the command line's ranks", "grid=8", async (page, site) => {
  for (const [key, value] of [["start", "omega"], ["order", "3,0"], ["order", "5,0"], ["order", "2,1"], ["order", "2,2"]]) {
    for (const statistic of ["paper", "likelihood"]) {
      await page.goto(`${site.url}#grid=12&${key}=${value}&statistic=${statistic}`);
      await settled(page);
      const { ranks } = await analysis(page);
      assert.ok(new Set(ranks.flat()).size > 3);
      assert.deepEqual(ranks, scope(`field - --grid 12 --${key} ${value} --statistic ${statistic}`).ranks, `${value} ${statistic}`);
    }
  }
});

pageTest("a GARCH fit on a GJR map is said to be tested under its own model", "model=gjr&statistic=likelihood&beyond=1&grid=16", async (page) => {
  await (await reveal(page, "#fits")).fill("omega 7e-06 alpha 0.2 beta 0.67");
  await page.getByText("this fit's own model, and not of the map's GJR").waitFor();
});
