// Moving in time. A move lasts, by the page's clock, from the input to the end of the frame that shows it.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "@playwright/test";

import { openExplorer } from "./browser.js";
import { atMost, quantile, rounded, setting } from "./figure.js";
import { megabytes } from "./stream.js";

/**
 * @typedef {import("@playwright/test").Browser} Browser
 * @typedef {import("../tests/keeping.js").Keeping} Explorer
 */

const ALGORITHMS = ["Central", "Orch", "Migr", "Migrr", "Chor"];
const HELD = { count: 60, pause: 0 };
/** As far apart as when a run plays at its usual speed. */
const ANIMATED = { count: 9, pause: 1000 };
/** Two frames, in milliseconds. */
const MEDIAN_STEP = 33;

/**
 * Runs in the page. A move is a round to jump to, or null for a step.
 * @param {{ moves: (number | null)[], pause: number }} plan
 */
async function timeMoves({ moves, pause }) {
  const slider = /** @type {HTMLInputElement} */ (document.querySelector(".transport-slider"));
  const timeFrame = async (/** @type {() => void} */ input) => {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    input();
    // A message is delivered once the frame is drawn.
    await new Promise((resume) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resume;
      port2.postMessage(null);
    });
    return performance.now() - start;
  };
  const times = [];
  for (const move of moves) {
    await new Promise((resume) => setTimeout(resume, pause));
    const wanted = String(move ?? slider.valueAsNumber + 1);
    const time = await timeFrame(() => {
      if (move === null) {
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight", bubbles: true }));
      } else {
        slider.value = wanted;
        slider.dispatchEvent(new Event("input", { bubbles: true }));
      }
    });
    if (document.querySelector("[data-testid=round]")?.textContent !== wanted) throw new Error(`Round ${wanted} is not shown.`);
    times.push(time);
  }
  return times;
}

/**
 * @param {Explorer} explorer
 * @param {string} work
 * @param {{ round: number, count: number, pause: number }} plan `round` is where they start.
 */
async function timeSteps({ page }, work, { round, count, pause }) {
  await page.mouse.move(0, 0);
  await page.evaluate(timeMoves, { moves: [round], pause: 0 });
  const times = await page.evaluate(timeMoves, { moves: Array(count).fill(null), pause });
  return atMost(work, quantile(times, 0.5), MEDIAN_STEP, "ms", `nine in ten within ${rounded(quantile(times, 0.9))}`);
}

/** @param {Browser} browser */
export async function* steps(browser) {
  const explorer = await openExplorer(browser);
  for (const example of ["chiron-15b", "chiron-7"]) {
    await explorer.pickExample(example);
    for (const algorithm of ALGORITHMS) {
      await explorer.press(algorithm);
      yield timeSteps(explorer, `${example}, ${algorithm}, key held`, { round: 170, ...HELD });
      yield timeSteps(explorer, `${example}, ${algorithm}, animated`, { round: 190, ...ANIMATED });
    }
  }
  await explorer.page.close();
}

/**
 * Chiron 15b on 100,000 rounds, opened from a CSV file.
 * @param {Browser} browser
 */
export async function* long(browser) {
  const generate = ["generate", "chiron", "--events", "33333"];
  // Given as bytes, the file would pass through the page's own memory.
  const trace = join(setting("HORAE_PROGRAMS"), "long.csv");
  writeFileSync(trace, execFileSync(join(setting("HORAE_PROGRAMS"), "horae"), generate, { maxBuffer: Infinity }));
  const [explorer, session] = [await openExplorer(browser), await browser.newBrowserCDPSession()];
  await explorer.pickExample("chiron-15b");
  await explorer.page.locator("input[type=file]").setInputFiles(trace);
  let memory = 0;
  for (const algorithm of ALGORITHMS) {
    await expect(explorer.lastRound).toHaveText(/^1000\d\d$/, { timeout: 120_000 });
    await explorer.press(algorithm);
    await expect(explorer.lastRound).toHaveText(/^1000\d\d$/, { timeout: 120_000 });
    yield timeSteps(explorer, `${algorithm}, key held`, { round: 99_000, ...HELD });
    yield timeSteps(explorer, `${algorithm}, animated`, { round: 99_100, ...ANIMATED });
    const moves = Array.from({ length: 30 }, (_, index) => ((index + 1) * 61_803) % 100_000);
    const jumps = await explorer.page.evaluate(timeMoves, { moves, pause: 20 });
    yield atMost(`${algorithm}, the slowest of ${moves.length} jumps`, Math.max(...jumps), 100, "ms");
    const { processInfo } = await session.send("SystemInfo.getProcessInfo");
    const pages = processInfo.filter(({ type }) => type === "renderer");
    memory = Math.max(memory, ...pages.map(({ id }) => megabytes(id, ["RssAnon", "RssShmem"])));
  }
  yield atMost("The page's process, workers included", memory, 300, "MB");
  await explorer.page.close();
}
