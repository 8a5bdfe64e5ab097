import { expect, test } from "./fixtures.js";
import { Keeping } from "./keeping.js";

const LOG = `time,sensor,value
2026-03-01 08:00:00,smoke,0
2026-03-01 08:00:00,alarm,0
2026-03-01 08:00:00,temp,21.5
2026-03-01 08:00:10,smoke,1
2026-03-01 08:00:50,temp,29
2026-03-01 08:01:00,temp,22
`;

/**
 * @param {import("@playwright/test").Page} page
 * @param {string} formula
 */
async function runLog(page, formula) {
  const explorer = await Keeping.open(page);
  await explorer.pick({ "home.csv": LOG });
  await explorer.press("Rounds of 1s");
  await expect(page.getByRole("status")).toContainText("61 rounds of 1s");
  await explorer.settle();
  await explorer.keepFormula(formula);
  await page.keyboard.press("End");
  return explorer;
}

test("a deadline in seconds is missed on a log, and the timer's states are named in full", async ({ page }) => {
  const explorer = await runLog(page, "G(smoke -> F[0:30s] alarm)");
  await expect(explorer.centralVerdict).toHaveText("false");
  await expect(page.getByText("Central, round 41")).toBeVisible();
  const states = page.locator('[data-state="q31"] .ehe-state');
  await expect(states.first()).toBeVisible();
  expect(await states.evaluateAll((cells) => cells.filter((it) => it.scrollWidth > it.clientWidth).length)).toBe(0);
});

test("a comparison is computed from the log's readings, also after a reload", async ({ page }) => {
  const explorer = await runLog(page, "G(temp <= 28)");
  await expect(page.getByText("Central, round 51")).toBeVisible();
  await page.reload();
  await explorer.keepFormula("G(temp > 22)");
  await expect(page.getByText("Central, round 1", { exact: true })).toBeVisible();
});
