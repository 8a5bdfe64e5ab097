// How the engine's time and memory grow. `src/growth/cases.rs` has the work.

import { execFileSync } from "node:child_process";
import { join } from "node:path";

import { atMost, rounded, setting, worst } from "./figure.js";

/** @typedef {{ subject: string, algorithm: string, size: number | null, milliseconds: number, megabytes: number }} Measure */

/**
 * The most that twice the size may multiply the time by. Linear work gives 2, and quadratic work 4.
 * @type {Record<string, number>}
 */
const MOST_GROWTH = { conjunction: 6, "slow line": 3, tree: 3 };
const MOST_MEGABYTES = 60;

export async function* growth() {
  /** @type {Measure[]} */
  const measures = JSON.parse(execFileSync(join(setting("HORAE_PROGRAMS"), "horae-bench"), ["growth"], { encoding: "utf8" }));
  const title = (/** @type {Measure} */ { algorithm, subject }) => `${algorithm}, ${subject}`;
  for (const name of new Set(measures.map(title))) {
    const series = measures.filter((it) => title(it) === name);
    const [{ subject, size, megabytes }] = series;
    if (size === null) {
      yield atMost(name, megabytes, MOST_MEGABYTES, "MB");
      continue;
    }
    const doublings = series.slice(1).map((larger, index) => ({ larger, times: larger.milliseconds / series[index].milliseconds }));
    const { larger, times } = worst(doublings, (it) => it.times);
    yield atMost(`${name}, twice the size`, times, MOST_GROWTH[subject], "times", `to ${larger.size}`);
    yield { work: "", measured: series.map((it) => `${it.size}: ${rounded(it.milliseconds)} ms`).join("  ") };
  }
}
