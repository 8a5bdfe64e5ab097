// What everyone does with Horae. Each project of `playwright.config.js` runs it: from a disk, with touch, in Firefox.

import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { expect, test as base } from "./fixtures.js";
import { Keeping, stored } from "./keeping.js";

/** The explorer, worked by pointer alone: with taps on a touch screen, and with clicks elsewhere. */
class Visit extends Keeping {
  /** @param {import("@playwright/test").Locator} control */
  async activate(control) {
    await (test.info().project.use.hasTouch ? control.tap() : control.click());
    await this.settle();
  }

  /**
   * @override
   * @param {string} name
   */
  press(name) {
    return this.activate(this.page.getByRole("button", { name, exact: true }));
  }

  /**
   * @override
   * @param {string} id
   */
  async pickExample(id) {
    await this.activate(this.title);
    await this.activate(this.page.locator(`[data-example="${id}"]`));
  }

  /**
   * @override
   * @param {string} text
   */
  async typeFormula(text) {
    await this.activate(this.formula);
    await this.formulaField.fill(text);
    await this.settle();
  }

  /**
   * Playwright does not learn of Firefox's downloads, so there the file is looked for in their folder.
   * @override
   * @param {string} button
   */
  async download(button) {
    const folder = test.info().project.use.launchOptions?.downloadsPath;
    if (!folder) return super.download(button);
    await mkdir(folder, { recursive: true });
    const before = await readdir(folder);
    const arrived = async () => {
      const added = (await readdir(folder)).filter((name) => !before.includes(name));
      const isWhole = added.length === 1 && !added[0].endsWith(".part");
      return isWhole ? readFile(join(folder, added[0])).catch(() => Buffer.of()) : Buffer.of();
    };
    await this.press(button);
    await expect.poll(arrived).not.toHaveLength(0);
    return arrived();
  }

  /**
   * @override
   * @param {number} round
   */
  async stepTo(round) {
    for (let shown = Number(await this.round.textContent()); shown < round; shown++) await this.press("Step forward");
    await expect(this.round).toHaveText(String(round));
  }
}

const test = base.extend(
  /** @type {import("@playwright/test").Fixtures<{ explorer: Visit }, {}, import("@playwright/test").PlaywrightTestArgs>} */ ({
    explorer: async ({ page, request }, use, info) => {
      let url = "./";
      if (info.project.metadata.fromDisk) {
        const file = info.outputPath("horae.html");
        await writeFile(file, await (await request.get("horae.html")).body());
        url = pathToFileURL(file).href;
      }
      await Keeping.open(page, url);
      await use(new Visit(page));
    },
  }),
);

// The first example is a U (b ∧ c): true in round 5, which the orchestrator learns a round later.
test("the first example steps to its verdict", async ({ explorer }) => {
  await explorer.stepTo(5);
  await expect(explorer.verdict).toHaveText("inconclusive");
  await explorer.stepTo(6);
  await expect(explorer.verdict).toHaveText("true");
});

test("Chiron reaches its verdict under one algorithm after another", async ({ explorer, page }) => {
  await explorer.pickExample("chiron-15b");
  for (const algorithm of ["Central", "Migr", "Chor"]) {
    await explorer.press(algorithm);
    await expect(page.getByRole("button", { name: algorithm, exact: true })).toHaveAttribute("aria-pressed", "true");
    await page.getByRole("slider", { name: "Round" }).fill("278");
    await expect(explorer.verdict).toHaveText("inconclusive");
    await page.keyboard.press("End");
    await expect(explorer.verdict).toHaveText("true");
  }
});

test("a typed formula runs, and a reload keeps it", async ({ explorer, page }) => {
  await explorer.keepFormula("G a");
  await explorer.stepTo(5);
  await expect(explorer.centralVerdict).toHaveText("false");
  await page.reload();
  await explorer.expectFormula("Ga");
  await expect(explorer.round).toHaveText("5");
});

test("a formula changed in Edit runs", async ({ explorer, page }) => {
  await explorer.press("Edit");
  // In Firefox, text that is filled in and not typed raises no `change`.
  await page.getByRole("textbox", { name: "Formula", exact: true }).selectText();
  await page.keyboard.type("F !a");
  await page.keyboard.press("Enter");
  await expect(page.getByTestId("edit-status")).toHaveText("Ready to run.");
  await explorer.press("Run it");
  await explorer.expectFormula("F¬a");
  await explorer.stepTo(5);
  await expect(explorer.centralVerdict).toHaveText("true");
});

test("Analyze finds that the first example is monitorable", async ({ explorer, page }) => {
  await explorer.press("Analyze");
  await expect(page.getByTestId("finding").first()).toContainText("is monitorable");
});

test("Compare sets the algorithms side by side", async ({ explorer, page }) => {
  await explorer.press("Compare");
  await expect(page.getByRole("region", { name: "Side by side" })).toHaveAttribute("aria-busy", "false");
  for (const algorithm of ["orch", "migr", "chor"]) {
    await expect(page.locator(`[data-algorithm="${algorithm}"]`).first()).toContainText("true");
  }
});

test("a file opens, and its automaton is exported", async ({ explorer }) => {
  await explorer.pick({ "door.toml": stored("scenario-1.toml") });
  await expect(explorer.title).toHaveText("Door and alarm");
  await explorer.press("Export");
  expect(String(await explorer.download("Automaton as HOA"))).toMatch(/^HOA: v1[^]*"ring"/);
});

test("a link opens the same example and round", async ({ explorer, page }) => {
  await explorer.pickExample("random-4");
  await explorer.stepTo(1);
  const [link, sentence] = [await explorer.link(), await explorer.sentence.textContent()];
  await explorer.pickExample("chiron-15b");
  const theirs = await Keeping.open(await page.context().newPage(), link);
  await expect(theirs.round).toHaveText("1");
  await expect(theirs.sentence).toHaveText(String(sentence));
});
