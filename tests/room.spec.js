import { writeFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";

import { Explorer } from "./explorer.js";
import { expect, test } from "./fixtures.js";

/** @typedef {import("@playwright/test").Page} Page */

/** @param {Page} page */
const typeSize = (page) => page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize));

for (const viewport of [
  { width: 1280, height: 720 },
  { width: 1920, height: 1080 },
]) {
  test(`presenter mode enlarges a run and still fits ${viewport.width} by ${viewport.height}`, async ({ page }) => {
    await page.setViewportSize(viewport);
    const explorer = await Explorer.open(page);
    await explorer.press("Chor");
    const usual = await typeSize(page);
    await page.keyboard.press("p");
    await expect.poll(() => typeSize(page)).toBeGreaterThan(usual * 1.15);
    await expect(page.getByTestId("examples")).not.toBeInViewport();
    await explorer.stepTo(1);
    const extent = () => ({ width: document.documentElement.scrollWidth, height: document.documentElement.scrollHeight });
    await expect.poll(() => page.evaluate(extent)).toEqual(viewport);

    await page.getByTestId("examples").focus();
    await expect(page.getByTestId("examples")).toBeInViewport();
    await page.keyboard.press("Escape");
    await expect.poll(() => typeSize(page)).toBe(usual);
  });
}

test("a P typed in a field is only a letter", async ({ page }) => {
  const explorer = await Explorer.open(page);
  await explorer.typeFormula("F ");
  await page.keyboard.press("End");
  await page.keyboard.press("p");
  await expect(explorer.formulaField).toHaveValue("F p");
  await expect(page.getByRole("button", { name: "Presenter mode" })).toHaveAttribute("aria-pressed", "false");
});

test("a term explains itself on hover and on focus, until Escape", async ({ page }) => {
  await Explorer.open(page);
  const tooltip = page.getByRole("tooltip");
  await page.getByRole("button", { name: "Chor", exact: true }).hover();
  await expect(tooltip).toContainText("Choreography. Each monitor checks a part");
  await page.mouse.move(0, 0);
  await expect(tooltip).toBeHidden();

  const term = page.getByText("EHE condition").first();
  await term.focus();
  await expect(term).toHaveAccessibleDescription(/Execution history encoding/);
  await expect(tooltip).toBeInViewport({ ratio: 1 });
  await page.keyboard.press("Escape");
  await expect(tooltip).toBeHidden();
});

test("the question mark opens the keys and terms, and Escape closes only them", async ({ page }) => {
  await Explorer.open(page);
  await page.keyboard.press("p");
  await page.keyboard.press("?");
  const sheet = page.getByRole("dialog", { name: "Keys and terms" });
  await expect(sheet).toContainText(/On the canvas.*grid.*Hopeless state.*Migration.*Convergence/);
  await page.keyboard.press("Escape");
  await expect(sheet).toBeHidden();
  await expect(page.getByRole("button", { name: "Presenter mode" })).toHaveAttribute("aria-pressed", "true");
});

test("an embedded run has no top bar, saves nothing, and links to the full explorer", async ({ page, context }) => {
  const explorer = await Explorer.open(page);
  await explorer.stepTo(1);
  await explorer.press("Share");
  const snippet = page.getByRole("textbox", { name: "Embed in a course page" });
  await expect(snippet).toHaveValue(/^<iframe /);
  const body = `<!doctype html><link rel="icon" href="icon.svg">${await snippet.inputValue()}`;
  await page.route("**/course.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto("course.html");
  const stored = () => page.evaluate(() => ({ ...localStorage }));
  const before = await stored();

  const embedded = page.frameLocator("iframe");
  await expect(embedded.getByTestId("round")).toHaveText("1");
  await expect(embedded.getByRole("banner")).toHaveCount(0);
  await embedded.getByTestId("formula").click();
  await embedded.getByRole("textbox", { name: "Formula" }).fill("F(left & right)");
  await expect(embedded.getByRole("article", { name: "Left", exact: true })).toBeVisible();
  await page.keyboard.press("Enter");
  await expect(embedded.getByRole("alert")).toHaveCount(0);
  expect(await stored()).toEqual(before);

  const opened = context.waitForEvent("page");
  await embedded.getByRole("link", { name: "Open in Horae" }).click();
  const full = await opened;
  await expect(full.getByRole("navigation", { name: "Views" })).toBeVisible();
  await expect(full.getByTestId("formula")).toContainText("left");
});

test("the single file synthesizes in a worker and steps, from a disk with no network", async ({ page, context }, info) => {
  const file = info.outputPath("horae.html");
  await writeFile(file, await (await page.request.get("horae.html")).body());
  await context.setOffline(true);
  /** @type {string[]} */
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  const worker = page.waitForEvent("worker");
  const url = pathToFileURL(file).href;
  await page.goto(url);

  const explorer = new Explorer(page);
  await explorer.typeFormula("G(left -> F right)");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("article", { name: "Left", exact: true })).toBeVisible();
  await worker;
  await explorer.stepTo(2);
  expect(await page.evaluate(async () => (await document.fonts.load("1em 'Horae Serif'")).length)).toBe(1);
  expect(requests.filter((request) => !/^(blob|data):/.test(request))).toEqual([url]);
});
