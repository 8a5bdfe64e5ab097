import { deflateSync } from "node:zlib";

import { expect, test } from "./fixtures.js";
import { Keeping, stored } from "./keeping.js";

test("a link opens the same scenario, algorithm and round in a fresh profile", async ({ page, browser }) => {
  const mine = await Keeping.open(page);
  await mine.pickExample("random-4");
  await mine.press("Migr");
  await mine.stepTo(1);
  const link = await mine.link();
  expect(link.length).toBeLessThan(700);

  const profile = await browser.newContext();
  const theirs = await Keeping.open(await profile.newPage(), link);
  await expect(theirs.round).toHaveText("1");
  await expect(theirs.sentence).toHaveText((await mine.sentence.textContent()) ?? "");
  expect(await theirs.link()).toBe(link);
  await profile.close();
});

test("a link of version 1 opens, and a reload stays where the reader went", async ({ page }) => {
  const explorer = await Keeping.open(page, `./${stored("link-1.txt").trim()}`);
  await expect(explorer.title).toHaveText("Door and alarm");
  await expect(explorer.round).toHaveText("3");
  await explorer.stepTo(4);
  await page.reload();
  await expect(explorer.round).toHaveText("4");
  await expect(explorer.saved).toHaveCount(0);
});

test("a link leads to its view, and leaves the reader's own work as it was", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.keepFormula("F a");
  await explorer.press("Analyze");
  const link = await explorer.link();
  await explorer.press("Run");
  await explorer.keepFormula("G b");
  await page.goto(link);
  await expect(explorer.view).toHaveText("Analyze");
  await explorer.press("Run");
  await explorer.expectFormula("Fa");
  await explorer.keepFormula("F c");
  await expect(explorer.saved).toHaveText([/F ?c/, /G ?b/]);
});

test("Back and Forward pass through scenarios and views, not steps or keystrokes", async ({ page }) => {
  const explorer = await Keeping.open(page);
  const entries = () => page.evaluate(() => history.length);
  const before = await entries();
  await explorer.keepFormula("F(a & b & c)");
  await explorer.stepTo(1);
  expect(await entries()).toBe(before);
  await explorer.pickExample("eventually-or");
  await explorer.press("Analyze");
  await page.goBack();
  await expect(explorer.view).toHaveText("Run");
  await page.goBack();
  await explorer.expectFormula("F(a∧b∧c)");
  await expect(explorer.round).toHaveText("1");
  await page.goForward();
  await expect(explorer.title).toHaveText("Eventually a or b");
  await page.goForward();
  await expect(explorer.view).toHaveText("Analyze");
});

test("a cut, newer or oversized link is refused, and the work is untouched", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.keepFormula("G b");
  const link = stored("link-1.txt").trim();
  const oversized = deflateSync(Buffer.alloc(9 << 20, " ")).toString("base64url");
  for (const [fragment, cause] of [
    [link.slice(0, -9), "cut short"],
    [link.replace("horae=1", "horae=2"), "version 2"],
    [`#horae=1&view=run&round=0&scenario=${oversized}`, "8 MB"],
  ]) {
    await page.goto(`./${fragment}`);
    await expect(explorer.alert).toContainText(String(cause));
    await explorer.expectFormula("Gb");
  }
  await page.reload();
  await explorer.expectFormula("Gb");
});

test("a stored link with a place opens on its section, with its choices and its forks", async ({ page }) => {
  const explorer = await Keeping.open(page, `./${stored("link-1-place.txt").trim()}`);
  await expect(page.getByRole("textbox", { name: "Formula to compare with" })).toHaveValue("a W b");
  await explorer.press("Run");
  await expect(explorer.round).toHaveText("1");
  await expect(page.getByTestId("forks").getByRole("listitem")).toHaveCount(2);
});
