import assert from "node:assert/strict";
import { colours, inAddress, pageTest, pixelAt, reveal, scope, settled } from "./support/fixture.js";

const trials = (page, count) => page.waitForSelector(`#lab-status[data-trials="${count}"][data-state=done]`);
const coverages = async (page) => (await page.locator("#lab-table td:nth-of-type(1)").allTextContents()).map((text) => parseFloat(text) / 100);

pageTest("the rivals' areas are the command line's, and their troubles are shown", "grid=32&m=20&r=2", async (page) => {
  await settled(page);
  for (const method of ["ellipsoid", "paper-ellipsoid", "residual-bootstrap", "lr-bootstrap"]) {
    await (await reveal(page, `#rival-${method}`)).check();
    await settled(page);
    const native = scope(`field - -m 20 -r 2 --method ${method}`);
    assert.ok(Math.abs(parseFloat(await page.textContent(`#area-${method}`)) / 100 - native.relative_area) < 0.005, method);
    assert.match(await page.textContent(`#troubles-${method}`), /fit/);
  }
});

pageTest("the lab steps, plays, fast-forwards and resets from the keyboard", "tab=lab", async (page) => {
  await trials(page, 0);
  await page.keyboard.press("s");
  assert.match(await settled(page), /Trial 1: hit or miss\?/);
  assert.ok((await colours(page, "#lab-field")) > 50);
  await trials(page, 0);
  await page.keyboard.press("s");
  await trials(page, 1);
  assert.match(await settled(page), /Trial 1: ScoPe (hit|missed)/);
  await page.keyboard.press("p");
  await trials(page, 3);
  await page.keyboard.press("r");
  await trials(page, 0);
  await page.keyboard.press("f");
  await trials(page, 2000);
  const native = ["scope", "ellipsoid"].map((method) => scope(`coverage --trials 2000 --area-points 0 --method ${method}`, "").coverage);
  (await coverages(page)).forEach((shown, row) => assert.ok(Math.abs(shown - native[row]) < 0.0006, `${shown} is not ${native[row]}`));
  assert.match(await page.textContent("#lab-troubles"), /singular/);
});

pageTest("each preset shows what its sentence says", "tab=lab&lab-methods=scope", async (page) => {
  const error = 4 * Math.sqrt((0.9 * 0.1) / 2000);
  for (const preset of await page.locator(".presets [data-note]").all()) {
    await preset.click();
    await trials(page, 0);
    await page.click("#lab-fast");
    await trials(page, 2000);
    const [name, [coverage]] = [await preset.textContent(), await coverages(page)];
    assert.equal(await page.textContent("#lab-note"), await preset.getAttribute("data-note"));
    assert.ok(name === "Variance plugged in" ? coverage < 0.9 - error : Math.abs(coverage - 0.9) < error, `${name}: ${coverage}`);
  }
});

pageTest("a series like mine carries the fit, n, residuals and settings into the lab", "grid=32&statistic=whitened", async (page) => {
  await settled(page);
  await (await reveal(page, "#like-mine")).click();
  await trials(page, 2000);
  const theta = (await inAddress(page, "lab-theta")).split(",");
  scope("fit -").theta.forEach((value, index) => assert.ok(Math.abs(value - Number(theta[index])) < 1e-5));
  assert.match(page.url(), /statistic=whitened.*lab-n=252&lab-noise=residuals&lab-plane=fitted&lab-scale=1/);
  const first = await coverages(page);
  await page.reload();
  await trials(page, 0);
  await page.click("#lab-fast");
  await trials(page, 2000);
  assert.deepEqual(await coverages(page), first);
});

pageTest("how it works explains the picked cell, in large type if asked", "grid=64", async (page) => {
  await settled(page);
  await page.mouse.click(...(await pixelAt(page, 0.4, 0.3)));
  const rank = await page.getAttribute("#readout", "data-rank");
  await page.click("#tab-steps");
  await page.locator("#steps-verdict", { hasText: `Rank ${rank} of 100` }).waitFor();
  for (const step of ["field", "residuals", "paths", "statistics"]) assert.ok((await colours(page, `#steps-${step}`)) > 20, step);
  const typeSize = () => page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize));
  const before = await typeSize();
  await page.click("#present");
  await settled(page);
  assert.ok((await typeSize()) > 1.3 * before);
});

pageTest("the lab works whatever is wrong with the data", "tab=lab&sample=own", async (page) => {
  await trials(page, 0);
  await page.dblclick("#lab-step");
  await trials(page, 1);
});

pageTest("a series like mine starts even while the field is still being computed", "grid=1024&m=300&r=30", async (page) => {
  await page.locator("#status", { hasText: /coarse/ }).waitFor();
  await (await reveal(page, "#like-mine")).press("Enter");
  await trials(page, 2000);
  assert.match(await page.textContent("#lab-note"), /like "S&P 500, 2014"/);
  assert.equal(await page.evaluate(() => document.activeElement.id), "lab-fast");
});

pageTest("in presentation mode every chart is on a projector's screen", "present=1&grid=32", async (page) => {
  for (const tab of ["steps", "lab"]) {
    await page.click(`#tab-${tab}`);
    await settled(page);
    const bottoms = await page.locator(`#${tab} canvas`).evaluateAll((canvases) => canvases.map((canvas) => canvas.getBoundingClientRect().bottom));
    assert.ok(Math.max(...bottoms) <= 720, `${tab}: ${bottoms}`);
  }
});

pageTest("arrow keys pick a cell straight after a link into how it works", "tab=steps&grid=32&cell=0.3,0.3", async (page) => {
  await settled(page);
  await page.keyboard.press("ArrowRight");
  assert.ok(Number((await inAddress(page, "cell", /^(?!0.3,)/)).split(",")[0]) > 0.3);
});

pageTest("the lab's tab opens at the top on Table 1, whose map stays in fast-forward", "grid=16", async (page) => {
  await settled(page);
  await page.setViewportSize({ width: 1280, height: 500 });
  await page.evaluate(() => scrollTo(0, 300));
  await page.locator("#tab-lab").dispatchEvent("click");
  await page.waitForFunction(() => scrollY === 0);
  await trials(page, 0);
  assert.equal(await page.locator("#lab-table tr").count(), 3);
  assert.equal(await page.textContent(".presets [aria-pressed=true]"), "Table 1");

  await page.fill("#lab-n", "20000");
  await page.click("#lab-fast");
  await page.waitForFunction(() => {
    const field = /** @type {HTMLCanvasElement} */ (document.getElementById("lab-field"));
    return new Set(new Uint32Array(field.getContext("2d").getImageData(0, 0, field.width, field.height).data.buffer)).size > 50;
  });
  assert.equal(await page.textContent("#lab-fast-label"), "Stop");
});

pageTest("the table of areas counts the part beyond the triangle", "sample=sp500-2007-2008&statistic=likelihood&beyond=1&grid=32", async (page) => {
  await reveal(page, "#area-scope");
  await settled(page);
  const native = scope("field www/samples/sp500-2007-2008.csv --statistic likelihood --beyond --grid 32", "");
  const [whole, beyond] = (await page.textContent("#area-scope")).match(/[\d.]+/g).map((share) => Number(share) / 100);
  assert.ok(native.area_beyond > 0);
  assert.ok(Math.abs(beyond / native.area_beyond - 1) < 0.05 && Math.abs(whole / (native.relative_area + native.area_beyond) - 1) < 0.05);
});
