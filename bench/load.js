// What a first visit downloads before its first step.

import { gzipSync } from "node:zlib";

import { Keeping } from "../tests/keeping.js";
import { newPage, openExplorer } from "./browser.js";
import { atMost, rounded } from "./figure.js";

/** @typedef {import("@playwright/test").Browser} Browser */

/**
 * @param {Browser} browser
 * @param {string} work
 * @param {string} url
 */
async function visit(browser, work, url) {
  const page = await newPage(browser);
  /** @type {Promise<number>[]} */
  const sizes = [];
  page.context().on("response", (response) => {
    if (response.url().startsWith("http")) sizes.push(response.body().then((body) => gzipSync(body, { level: 9 }).length / 1000));
  });
  const explorer = await Keeping.open(page, url);
  // Fonts are asked for only once something is drawn with them.
  await explorer.round.waitFor();
  await page.evaluate(() => new Promise(requestAnimationFrame).then(() => document.fonts.ready));
  const files = await Promise.all(sizes);
  // Offline, the step shows that it needs nothing more.
  await page.context().setOffline(true);
  await explorer.stepTo(1);
  await page.close();
  const total = files.reduce((sum, size) => sum + size);
  return atMost(work, total, 800, "KB gzipped", `${files.length} files, the largest ${rounded(Math.max(...files))}`);
}

/** @param {Browser} browser */
export async function* load(browser) {
  const author = await openExplorer(browser);
  await author.pickExample("chiron-15b");
  await author.press("Chor");
  const link = await author.link();
  await author.page.close();
  yield visit(browser, "The first example", "./");
  yield visit(browser, "A link to Chiron 15b under Chor, with the worker", link);
}
