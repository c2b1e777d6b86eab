// How the time of a GARCH forecast grows with the length of the series.

import { timeScope } from "./native.js";

const ROUNDS = 3;
const LENGTHS = [6_250, 25_000, 100_000];

/** @param {number} n returns in per cent, from θ = (0.05, 0.1, 0.85) with logistic noise */
function simulatedReturns(n) {
  let [state, variance] = [12345, 1];
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const returns = Array.from({ length: n }, () => {
    const value = (Math.sqrt(3 * variance) * Math.log(1 / uniform() - 1)) / Math.PI;
    variance = 0.05 + 0.1 * value ** 2 + 0.85 * variance;
    return value;
  });
  return ["Return %", ...returns].join("\n");
}

/** @returns {string[][]} */
export function growthRows() {
  const series = LENGTHS.map(simulatedReturns);
  const rounds = Array.from({ length: ROUNDS }, () => series.map((returns) => timeScope("forecast -", returns, 2).seconds));
  /** @param {(seconds: number[]) => number} figure */
  const median = (figure) => rounds.map(figure).sort((a, b) => a - b)[ROUNDS >> 1].toFixed(1);
  return [1, 2].map((index) => [
    `a GARCH forecast at n = ${LENGTHS[index].toLocaleString("en")} over one at a quarter of that (native, two threads)`,
    `${median((seconds) => seconds[index] / seconds[index - 1])}× (${median((seconds) => seconds[index])} s)`,
  ]);
}
