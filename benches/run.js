// Runs the C baseline, the native engine and the page in turn, round after round, and prints the median of each ratio.

import { cpus } from "node:os";
import { launch, settled } from "../tests/browser/support/chromium.js";
import { serve } from "../tests/browser/support/server.js";
import { MODELS, SERIES, SOURCE, timesOverGarch } from "./asymmetric.js";
import { backtestRows } from "./backtest.js";
import { growthRows } from "./growth.js";
import { baselineNsPerStep, fieldNsPerStep, pythonSeconds, timeLibrary, timeScope } from "./native.js";
import { gzippedBytes, longestTaskMs, memory, picturesASecond, slide, timeChange } from "./page.js";

const ROUNDS = Number(process.argv[2] ?? 15);
/** For the browser to finish with one case before the next is timed. */
const REST_MS = 400;
const YEAR = "www/samples/sp500-2014.csv";
const ONE_WORKER = "workers=1&grid=256&plane=unit-variance";
/** The page's cases, as links. A later key overrides an earlier one. */
const CASES = {
  twoWorkers: `${ONE_WORKER}&workers=2`,
  paper: ONE_WORKER,
  fitted: `${ONE_WORKER}&plane=fitted`,
  whitened: `${ONE_WORKER}&statistic=whitened`,
  robust: `${ONE_WORKER}&statistic=robust`,
  paper512: `${ONE_WORKER}&grid=512`,
  twoWorkers512: `${ONE_WORKER}&grid=512&workers=2`,
  tenTimesN: `${ONE_WORKER}&grid=128&sample=sp500-1999-2018&from=2008-12-24`,
  tenTimesM256: `${ONE_WORKER}&m=1000&r=100`,
  paper128: `${ONE_WORKER}&grid=128`,
  tenTimesM: `${ONE_WORKER}&grid=128&m=1000&r=100`,
  usual128: "grid=128",
  whitened128: `${ONE_WORKER}&grid=128&statistic=whitened`,
  likelihood128: `${ONE_WORKER}&grid=128&statistic=likelihood`,
};
const SHARP = "--statistic likelihood --beyond";
const FIVE_YEARS = "www/samples/sp500-1999-2018.csv --from 2014-01-13";
const TWENTY_YEARS = "field www/samples/sp500-1999-2018.csv";
/** Native slices of the year, by their flags. */
const KERNELS = ["--order 1,1", "--start sample-variance", "--order 1,0", "--order 3,0", "--order 5,0", "--order 2,1", "--order 2,2"];
/** The statistics that they are timed with, each with a grid that takes about as long. */
const STATISTICS = ["paper --grid 256", "whitened --grid 128", "likelihood --grid 96"];

/** @type {Record<string, number[]>} */
const samples = {};
/** @type {(name: string, value: number) => void} */
const note = (name, value) => void (samples[name] ??= []).push(value);
/** @param {number[]} values */
const middle = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
/** @param {string} name */
const median = (name) => middle(samples[name]);
/** Taken within each round, as a machine's speed drifts. @type {(over: string, under: string) => string} */
const ratio = (over, under) => `${middle(samples[over].map((value, round) => value / samples[under][round])).toPrecision(3)}×`;
/** @param {string} name */
const speed = (name) => `${ratio("baseline", name)} (${median(name).toFixed(2)} ns a step)`;

const [site, browser] = await Promise.all([serve(), launch()]);
const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, serviceWorkers: "block" });
const page = await context.newPage();
/** @param {string} fragment */
async function open(fragment) {
  await page.goto(`${site.url}#${fragment}`);
  await settled(page);
}

await open("");
const download = gzippedBytes(site.served);
const shortSeries = timeScope(`field ${YEAR} --grid 2`).json.data.values.slice(0, 101).join("\n");

for (let round = 1; round <= ROUNDS; round++) {
  process.stderr.write(`round ${round} of ${ROUNDS}\r`);
  note("baseline", baselineNsPerStep());
  note("native", fieldNsPerStep(`field ${YEAR} --grid 256 --plane unit-variance`));
  note("nativeTwoThreads", fieldNsPerStep(`field ${YEAR} --grid 256 --plane unit-variance`, 2));
  note("nativeFitted", fieldNsPerStep(`field ${YEAR} --grid 256`));
  note("trials", timeScope("coverage --trials 1000 --area-points 0").seconds);
  note("shortField", timeScope("field - --grid 128 --plane unit-variance", shortSeries).seconds);
  for (const statistic of STATISTICS) {
    for (const flags of KERNELS) note(`${statistic} ${flags}`, fieldNsPerStep(`field ${YEAR} --plane slice --statistic ${statistic} ${flags}`));
  }
  SERIES.forEach((prices, index) => timesOverGarch(prices).forEach((times, model) => note(`${MODELS[model]} ${index}`, times)));
  note("checks", timeScope(`check ${FIVE_YEARS}`).seconds);
  note("checksFourTimesN", timeScope("check www/samples/sp500-1999-2018.csv --from 1999-02-16").seconds);
  note("fiveYearMap", timeScope(`field ${FIVE_YEARS} ${SHARP}`).seconds);
  for (const [name, fragment] of Object.entries(CASES)) {
    await open(fragment);
    await page.waitForTimeout(REST_MS);
    const { firstMs, wholeMs, nsPerStep } = await timeChange(page, 1 + round);
    note(name, nsPerStep);
    note(`${name}.first`, firstMs);
    note(`${name}.whole`, wholeMs);
  }
}

await open("");
for (let seed = 2; seed < 7; seed++) note("opening", (await timeChange(page, seed)).wholeMs);
const longestTask = await longestTaskMs(page, async () => {
  for (let seed = 2; seed < 12; seed++) await timeChange(page, seed);
});
await open("sample=sp500-1999-2018&statistic=likelihood&beyond=1");
for (let seed = 2; seed < 5; seed++) note("redraws", await picturesASecond(page, seed));
await open("m=100");
await page.reload();
await settled(page);
await slide(page, 100);
const before = await memory(page);
await slide(page, 500);
const after = await memory(page);
const version = browser.version();
await browser.close();
site.close();

// Once only, as the full grid takes minutes.
const quick = timeScope(`${TWENTY_YEARS} ${SHARP}`, "", 2);
const full = timeScope(`${TWENTY_YEARS} ${SHARP} --grid ${quick.json.ranks.length}`, "", 2);
/** @type {(json: any) => boolean[]} */
const verdicts = (json) => json.ranks.flat().map((/** @type {number | null} */ rank) => rank !== null && rank <= 90);
const [quickVerdicts, fullVerdicts] = [quick.json, full.json].map(verdicts);
const differing = quickVerdicts.filter((verdict, cell) => verdict !== fullVerdicts[cell]).length;
const rangeGaps = ["alpha", "beta"].flatMap((name) => [0, 1].map((end) => Math.abs(quick.json.ranges[name][end] - full.json.ranges[name][end])));

const { reading: [few, many], fitSeconds, samples: series } = timeLibrary();
const archSeconds = pythonSeconds(["benches/arch_fit.py"], series);
/** @param {number} bytes */
const mb = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
/** @param {string} name */
const firstShare = (name) => `1/${(median(`${name}.whole`) / median(`${name}.first`)).toFixed(1)} (${median(`${name}.first`).toFixed(1)} of ${median(`${name}.whole`).toFixed(0)} ms)`;

const rows = [
  ["what", "measured"],
  ["---", "---"],
  ["one worker against the baseline, `paper`", speed("paper")],
  ["the same on the 128 grid", speed("paper128")],
  ["one worker, `whitened`", speed("whitened")],
  ["one worker, `robust`", speed("robust")],
  ["a `likelihood` step over a `whitened` one, one worker (128 grid)", ratio("likelihood128", "whitened128")],
  ["two workers against one", ratio("paper", "twoWorkers")],
  ["the same on the 512 grid", ratio("paper512", "twoWorkers512")],
  ["for comparison, two native threads against one", ratio("native", "nativeTwoThreads")],
  ["native, one thread, against the baseline", speed("native")],
  ["time of `fitted` over `unit-variance`", `${ratio("fitted.whole", "paper.whole")}; native ${ratio("nativeFitted", "native")}`],
  ["first picture's share of the 128 grid, one worker", firstShare("paper128")],
  ["the same on all cores, `fitted`", firstShare("usual128")],
  ["time a step at ten times n (128 grid)", ratio("tenTimesN", "paper128")],
  ["time a step at ten times m (128 grid)", ratio("tenTimesM", "paper128")],
  ["the same on the 256 grid", ratio("tenTimesM256", "paper")],
  ...MODELS.map((model) => {
    const times = SERIES.map((_, index) => median(`${model} ${index}`));
    const what = `the default ${model.toUpperCase()} answer over GARCH's, on five years of ${SERIES.length} ${SOURCE} series (native)`;
    return [what, `median ${middle(times).toFixed(1)}×, at most ${Math.max(...times).toFixed(1)}×`];
  }),
  ["the t estimate and the five checks over the default `likelihood` map (native, n = 1250)", `${ratio("checks", "fiveYearMap")} (${(1000 * median("checks")).toFixed(0)} ms)`],
  ["their time at four times n", ratio("checksFourTimesN", "checks")],
  ["the default `likelihood` map at n = 5030 over its grid in full (native, two threads)", `1/${(full.seconds / quick.seconds).toFixed(0)} (${quick.seconds.toFixed(1)} of ${full.seconds.toFixed(0)} s)`],
  ["the same: verdicts that differ, and the largest gap between the ranges", `${differing} of ${full.json.ranks.flat().filter(Boolean).length}; ${(Math.max(...rangeGaps) * quick.json.ranks.length).toFixed(2)} of a cell`],
  ["the opening picture with both outlines, on all cores", `${median("opening").toFixed(0)} ms`],
  ["longest main-thread task over ten changes of that picture", `${longestTask.toFixed(1)} ms`],
  ["pictures a second while the `likelihood` map at n = 5030 sharpens", median("redraws").toFixed(1)],
  ["download before the first picture, gzipped", `${(download / 1000).toFixed(0)} kB`],
  ["a worker's memory, before and after 500 slider moves", `${mb(before.worker)}, ${mb(after.worker)}`],
  ["the page's memory, likewise", `${mb(before.page)}, ${mb(after.page)}`],
  ["reading 100,000 rows over 10,000: time", `${(many.seconds / few.seconds).toFixed(1)}× (${(1000 * many.seconds).toFixed(0)} ms)`],
  ["the same: peak memory", `${(many.bytes / few.bytes).toFixed(1)}× (${mb(many.bytes)})`],
  ["1,000 coverage trials over one 128 field, n = 100", ratio("trials", "shortField")],
  ["a QMLE fit against Python's `arch`", `${(archSeconds / fitSeconds).toFixed(0)}× (${(1e6 * fitSeconds).toFixed(0)} µs)`],
  ...growthRows(),
  ...backtestRows(),
];
console.log(`${cpus()[0].model}, ${cpus().length} cores, Chromium ${version}. Baseline: ${median("baseline").toFixed(2)} ns a step.\n`);
const kernelRows = [
  ["a native step over one of GARCH(1,1) with the `data` start", ...STATISTICS.map((statistic) => `\`${statistic.split(" ")[0]}\``)],
  ["---", ...STATISTICS.map(() => "---")],
  ...KERNELS.slice(1).map((flags) => [`\`${flags}\``, ...STATISTICS.map((statistic) => ratio(`${statistic} ${flags}`, `${statistic} ${KERNELS[0]}`))]),
];
for (const table of [rows, kernelRows]) console.log(`${table.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
