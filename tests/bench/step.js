// What a step costs the page's thread, from a Chromium trace: node tests/bench/step.js URL [PAUSE]
//
// A step lasts from the key press to the end of the frame that shows it. PAUSE is the wait between
// steps, in milliseconds: from 700 on, each round's changes are animated. Times are CPU times,
// which other programs disturb less than they do the clock.

import { chromium } from "@playwright/test";

import { Explorer } from "../explorer.js";

const EXAMPLES = ["chiron-15b", "chiron-7"];
const ALGORITHMS = ["Central", "Orch", "Migr", "Migrr", "Chor"];
const FIRST_ROUND = 170;
const CATEGORIES = ["devtools.timeline", "disabled-by-default-devtools.timeline", "blink.console", "v8.execute"];
const PHASES = {
  script: ["EventDispatch", "RunMicrotasks"],
  style: ["UpdateLayoutTree"],
  layout: ["Layout"],
  paint: ["PrePaint", "Paint", "Layerize", "Commit"],
};

/** @typedef {{ name: string, pid: number, tid: number, ts: number, dur?: number, tdur?: number }} Slice */

/**
 * Runs in the page.
 * @param {{ steps: number, pause: number }} pace
 */
async function step({ steps, pause }) {
  for (let done = 0; done < steps; done++) {
    await new Promise((resume) => setTimeout(resume, pause));
    await new Promise(requestAnimationFrame);
    console.time("step");
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
    // A message is delivered once the frame is drawn.
    await new Promise((resume) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resume;
      port2.postMessage(null);
    });
    console.timeEnd("step");
  }
}

/**
 * The milliseconds that `slices` take, those within another counted once.
 * @param {Slice[]} slices In order.
 */
function duration(slices) {
  let [total, end] = [0, 0];
  for (const { ts, dur = 0, tdur = 0 } of slices) {
    if (ts >= end) [total, end] = [total + tdur, ts + dur];
  }
  return total / 1000;
}

/**
 * @param {number[]} values
 * @param {number} share
 */
function quantile(values, share) {
  return Number(values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1].toFixed(1));
}

/** @param {Slice[]} trace */
function summarize(trace) {
  const marks = trace.filter(({ name }) => name === "step").sort((a, b) => a.ts - b.ts);
  const slices = trace.filter(({ pid, tid }) => pid === marks[0].pid && tid === marks[0].tid).sort((a, b) => a.ts - b.ts);
  const steps = marks.flatMap((start, index) => (index % 2 ? [] : [{ start, end: marks[index + 1] }]));
  /** @param {string[]} names */
  const times = (names) => {
    const own = slices.filter(({ name }) => names.includes(name));
    return steps.map(({ start, end }) => duration(own.filter(({ ts, dur = 0 }) => start.ts < ts + dur && ts < end.ts)));
  };
  const phases = Object.entries(PHASES).map(([phase, names]) => [phase, quantile(times(names), 0.5)]);
  const totals = times(["RunTask"]);
  return { ...Object.fromEntries(phases), median: quantile(totals, 0.5), "95%": quantile(totals, 0.95) };
}

const [url, pause = "0"] = process.argv.slice(2);
if (!url) throw new Error("Give the address that `cargo xtask serve` prints.");
const pace = { steps: Number(pause) > 0 ? 12 : 60, pause: Number(pause) };
const browser = await chromium.launch({ executablePath: process.env.HORAE_CHROMIUM ?? "/usr/bin/chromium" });
const page = await browser.newPage({ baseURL: url, viewport: { width: 1280, height: 720 } });
const explorer = await Explorer.open(page);
/** @type {Record<string, object>} */
const rows = {};
for (const example of EXAMPLES) {
  await explorer.pickExample(example);
  for (const algorithm of ALGORITHMS) {
    await explorer.press(algorithm);
    await page.mouse.move(0, 0);
    await page.getByRole("slider", { name: "Round" }).fill(String(FIRST_ROUND));
    await browser.startTracing(page, { categories: CATEGORIES });
    await page.evaluate(step, pace);
    const trace = JSON.parse(String(await browser.stopTracing())).traceEvents;
    const reached = Number(await explorer.round.textContent());
    if (reached !== FIRST_ROUND + pace.steps) throw new Error(`${example} under ${algorithm} stopped in round ${reached}.`);
    rows[`${example} ${algorithm}`] = summarize(trace);
  }
}
console.table(rows);
await browser.close();
