// What a first visit downloads, and how soon it shows its first round.

import { gzipSync } from "node:zlib";

import { Keeping } from "../tests/keeping.js";
import { newPage } from "./browser.js";
import { atMost, rounded } from "./figure.js";

/** @param {import("@playwright/test").Browser} browser */
export async function* load(browser) {
  const page = await newPage(browser);
  /** @type {Promise<Buffer>[]} */
  const bodies = [];
  page.on("response", (response) => {
    if (response.url().startsWith("http")) bodies.push(response.body());
  });
  await Keeping.open(page);
  // Fonts are asked for only once something is drawn with them.
  const shown = await page.evaluate(async () => {
    await new Promise(requestAnimationFrame);
    await document.fonts.ready;
    return performance.now();
  });
  const sizes = (await Promise.all(bodies)).map((body) => gzipSync(body, { level: 9 }).length / 1e6);
  await page.close();
  const total = sizes.reduce((sum, size) => sum + size);
  yield atMost("The first load", total, 2.5, "MB gzipped", `${sizes.length} files, the largest ${rounded(Math.max(...sizes))}`);
  yield { work: "Until the first round is shown, on loopback", measured: `${rounded(shown)} ms` };
}
