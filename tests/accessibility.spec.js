import { AxeBuilder } from "@axe-core/playwright";

import { Explorer } from "./explorer.js";
import { expect, test } from "./fixtures.js";

/** @typedef {import("@playwright/test").Page} Page */

// A colour that is still fading in would be judged by its contrast on the way.
test.use({ contextOptions: { reducedMotion: "reduce" } });

/**
 * Visits each view and each of its sections, and gathers what `inspect` finds there.
 * @param {Explorer} explorer
 * @param {(page: Page) => Promise<string[]>} inspect
 */
async function tour({ page }, inspect) {
  const findings = [];
  const tabs = await page.getByRole("navigation", { name: "Views" }).getByRole("button").all();
  expect(tabs.length).toBeGreaterThan(3);
  for (const tab of tabs) {
    await tab.click();
    // Learn opens beside the current view.
    await expect(tab.and(page.locator('[aria-current="page"], .learn-button[aria-expanded="true"]'))).toBeVisible();
    const sections = await page.locator(":is(.analyze-bar, .edit-bar) > .segmented").first().getByRole("button").all();
    for (const place of sections.length > 0 ? sections : [tab]) {
      await place.click();
      await page.mouse.move(0, 0);
      await expect(page.locator('[aria-busy="true"], .spinner')).toHaveCount(0);
      const name = await place.textContent();
      findings.push(...(await inspect(page)).map((finding) => `${name}: ${finding}`));
    }
  }
  return findings;
}

/** @param {Page} page */
async function seriousViolations(page) {
  const { violations } = await new AxeBuilder({ page }).options({ resultTypes: ["violations"] }).analyze();
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`));
}

/** @param {Page} page */
async function sidewaysScroll(page) {
  const excess = await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth);
  return excess > 0 ? [`${excess} px too wide`] : [];
}

for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
  test.describe(`in the ${colorScheme} theme`, () => {
    test.use({ colorScheme });

    test("axe finds nothing serious in any view", async ({ page }) => {
      test.slow();
      const explorer = await Explorer.open(page);
      await explorer.stepTo(2);
      const findings = await seriousViolations(page);
      await explorer.press("Chor");
      expect([...findings, ...(await tour(explorer, seriousViolations))]).toEqual([]);
    });

    test("axe finds nothing serious in the menus or the sheet of keys", async ({ page }) => {
      test.slow();
      await Explorer.open(page);
      const named = ["Settings", "Open", "Export", "Share", "Keys and terms"];
      const buttons = named.map((name) => page.getByRole("button", { name, exact: true }));
      for (const button of [page.getByTestId("examples"), ...buttons]) {
        await button.press("Enter");
        await expect(page.getByRole("dialog")).toBeVisible();
        expect.soft(await seriousViolations(page)).toEqual([]);
        await page.keyboard.press("Escape");
      }
    });
  });
}

for (const example of ["building", "chiron-15b"]) {
  test(`no view of ${example} scrolls sideways on a phone`, async ({ page }) => {
    await page.setViewportSize({ width: 390, height: 844 });
    const explorer = await Explorer.open(page);
    await explorer.pickExample(example);
    expect(await tour(explorer, sidewaysScroll)).toEqual([]);
  });
}

test("each round's sentence is announced", async ({ page }) => {
  const explorer = await Explorer.open(page);
  const opening = await explorer.sentence.innerText();
  await explorer.stepTo(1);
  await expect(explorer.sentence).not.toHaveText(opening);
  await expect(explorer.sentence).toHaveAttribute("aria-live", "polite");
  await expect(explorer.sentence).toHaveAttribute("aria-atomic", "true");
});
