import assert from "node:assert/strict";
import { analysis, colours, inAddress, pageTest, reveal, scope, settled } from "./support/fixture.js";

const CRISIS = "www/samples/sp500-2007-2008.csv";

pageTest("an EGARCH map has the command's ranks, and leads with the half-life", "sample=sp500-2007-2008&statistic=likelihood&model=egarch&grid=24", async (page) => {
  const [shown, native] = [await analysis(page), scope(`field ${CRISIS} --statistic likelihood --model egarch --grid 24`, "")];
  for (const key of ["ranks", "ranges", "t_theta", "answer"]) assert.deepEqual(shown[key], native[key], key);
  assert.match(await page.textContent("#status"), /^A shock takes \d+ .*to halve\. Falls raise/);
  assert.deepEqual((await page.locator("#ranges th").allTextContents()).slice(0, 5), ["α", "β", "γ", "half-life (days)", "ω"]);
  await page.locator("#risk-answer", { hasText: "the data allow" }).waitFor({ state: "attached" });
  assert.doesNotMatch(await page.textContent("main"), /NaN/);
});

pageTest("an empty GJR region offers EGARCH in one click", "sample=sp500-1999-2018&from=2008-01-01&to=2012-12-31&statistic=likelihood&beyond=1&model=gjr", async (page) => {
  await page.locator("#risk-answer", { hasText: "The estimate is a loss of" }).waitFor({ state: "attached" });
  await page.locator("#status", { hasText: "region is empty" }).waitFor();
  await page.locator("#answer button:visible", { hasText: "Try EGARCH" }).click();
  await inAddress(page, "model", /egarch/);
  await page.locator("#status", { hasText: "days to halve" }).waitFor();
});

pageTest("the three models stand side by side, as the command judges them", "sample=sp500-2007-2008&grid=8", async (page) => {
  await settled(page);
  await reveal(page, "#models-panel");
  await page.locator("#models-note", { hasText: "no longer fixed in advance" }).waitFor();
  for (const model of ["garch", "gjr", "egarch"]) {
    const found = scope(`check ${CRISIS} --model ${model}`, "");
    const failed = found.checks.filter((check) => check.failed).map((check) => check.name);
    assert.equal(await page.textContent(`#likelihood-${model}`), found.log_likelihood.toFixed(1).replace("-", "−"));
    assert.equal(await page.textContent(`#failed-${model}`), failed.join(", ") || "none");
  }
  assert.ok((await colours(page, "#models-chart")) > 20);
  await page.click("#use-gjr");
  await inAddress(page, "model", /gjr/);
  await settled(page);
  assert.deepEqual((await page.locator("#ranges th").allTextContents()).slice(5, 8), ["γ", "α", "ω"]);
});

pageTest("the lab counts EGARCH's hits", "tab=lab&lab-methods=scope", async (page) => {
  await (await reveal(page, "#lab-model")).selectOption("egarch");
  await inAddress(page, "lab-theta", /^-0.26/);
  await page.click("#lab-step");
  await page.locator("#lab-status", { hasText: "hit or miss" }).waitFor();
  await page.click("#lab-step");
  await page.locator("#lab-status", { hasText: /Trial 1: ScoPe/ }).waitFor();
});
