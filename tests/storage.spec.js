import { expect, test } from "./fixtures.js";
import { Keeping, stored } from "./keeping.js";

test("looking at examples, switching algorithm and an abandoned edit save nothing", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.pickExample("eventually-or");
  await explorer.press("Migr");
  await explorer.typeFormula("G a");
  await expect(explorer.saved).toHaveCount(1);
  await page.keyboard.press("Escape");
  await explorer.settle();
  await explorer.stepTo(2);
  await page.reload();
  await expect(explorer.title).toHaveText("Eventually a or b");
  await expect(explorer.round).toHaveText("2");
  await expect(page.getByRole("button", { name: "Migr", exact: true })).toHaveAttribute("aria-pressed", "true");
  await expect(explorer.saved).toHaveCount(0);
});

test("a change that the worker has not prepared yet survives a reload", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await page.evaluate(() => (Worker.prototype.postMessage = () => {}));
  await explorer.formula.click();
  await explorer.formulaField.fill("G b");
  await expect(page.getByRole("main")).toHaveAttribute("aria-busy", "true");
  await page.reload();
  await explorer.expectFormula("Gb");
});

test("a saved scenario is renamed, duplicated, deleted and brought back", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.keepFormula("G b");
  await explorer.press("Open");
  await page.getByRole("button", { name: /^Rename/ }).click();
  await page.keyboard.type("Lecture 3");
  await page.keyboard.press("Enter");
  await expect(explorer.title).toHaveText("Lecture 3");
  await explorer.press("Duplicate Lecture 3");
  await explorer.press("Delete Lecture 3");
  await explorer.press("Undo deleting Lecture 3");
  await explorer.press("Delete Lecture 3 (copy)");
  await page.reload();
  await explorer.keepFormula("F c");
  await expect(explorer.saved).toHaveText([/^Lecture 3\d.*F ?c/]);
});

test("two tabs keep their list and their common scenario in step", async ({ page, context }) => {
  const [first, second] = [await Keeping.open(page), await Keeping.open(await context.newPage())];
  await first.keepFormula("G a");
  await second.keepFormula("G b");
  await expect(first.saved).toHaveCount(2);
  await second.press("Open");
  await second.saved.filter({ hasText: /G ?a/ }).locator(".menu-item").click();
  await second.expectFormula("Ga");
  await second.keepFormula("F c");
  await first.expectFormula("Fc");
  await expect(first.saved).toHaveText([/F ?c/, /G ?b/]);
});

test("an entry that changed unnoticed is not overwritten: the work goes on as a copy", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.keepFormula("G a");
  const newer = '{"version":2}';
  const key = await page.evaluate((newer) => {
    const key = Object.keys(localStorage).find((key) => key.startsWith("horae.scenario.")) ?? "";
    localStorage.setItem(key, newer);
    return key;
  }, newer);
  await explorer.keepFormula("G b");
  await expect(explorer.saved).toHaveText([/\(copy\).*G ?b/, /version 2/]);
  await explorer.press("Open");
  await explorer.saved.last().locator(".menu-item").click();
  await expect(explorer.alert).toContainText("version 2");
  await explorer.expectFormula("Gb");
  expect(await page.evaluate((key) => localStorage.getItem(key), key)).toBe(newer);
});

test("storage of version 1 opens", async ({ page }) => {
  await page.addInitScript((items) => Object.assign(localStorage, items), JSON.parse(stored("storage-1.json")));
  const explorer = await Keeping.open(page);
  await explorer.press("Open");
  await explorer.saved.locator(".menu-item").click();
  await expect(explorer.title).toHaveText("Door and alarm");
  await explorer.settle();
  await page.keyboard.press("End");
  await expect(explorer.verdict).toHaveText("false");
});

test("after a crash the page starts afresh, and offers the work again", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.keepFormula("G b");
  await page.evaluate(() => dispatchEvent(new ErrorEvent("error", { error: new WebAssembly.RuntimeError("trap") })));
  await expect(explorer.alert).toContainText("internal error");
  await page.reload();
  await explorer.expectFormula("aU");
  await explorer.press("Open it again");
  await explorer.expectFormula("Gb");
});

test("full storage is reported with a download, and the work still survives a reload", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(String(key), "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await explorer.keepFormula("G b");
  await page.reload();
  await explorer.expectFormula("Gb");
  await expect(explorer.alert).toContainText("storage is full");
  expect(String(await explorer.download("Download"))).toMatch(/formula = "G ?b"/);
});

test("forbidden storage is reported once there is something to save", async ({ page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied.", "SecurityError");
    };
    Object.defineProperties(window, { localStorage: { get }, sessionStorage: { get } });
  });
  const explorer = await Keeping.open(page);
  await expect(explorer.alert).toHaveCount(0);
  await explorer.keepFormula("G b");
  await expect(explorer.alert).toContainText("forbids storage");
  await explorer.pickExample("eventually-or");
  await page.goBack();
  await explorer.expectFormula("Gb");
});
