import { Explorer } from "./explorer.js";
import { expect, test } from "./fixtures.js";

test("slow motion steps through the phases of a round, with their line of pseudocode lit", async ({ page }) => {
  const explorer = await Explorer.open(page);
  await explorer.pickExample("eventually-and");
  await explorer.press("Slow motion");
  const lit = page.getByTestId("pseudocode").locator("[aria-current] b");
  /** @param {string} phase */
  const step = async (phase) => {
    await page.keyboard.press("PageDown");
    await expect(lit).toHaveText(phase);
  };

  await step("receive");
  await expect(explorer.sentence).toHaveText("Round 1: no message is due.");
  await step("observe");
  await explorer.expectRow("m0", 1, []);
  await step("extend");
  await explorer.expectRow("m0", 1, ["¬⟨1, a⟩ ∨ ¬⟨1, b⟩", "⟨1, a⟩ ∧ ⟨1, b⟩"]);
  await step("rewrite");
  await explorer.expectRow("m0", 1, ["¬⟨1, b⟩", "⟨1, b⟩"]);
  await step("collect");
  await explorer.expectMessages([]);
  await step("send");
  await explorer.expectMessages(["B to A"]);
  await step("receive");
  await expect(explorer.round).toHaveText("2");

  await page.keyboard.press("PageUp");
  await expect(lit).toHaveText("send");
  await page.keyboard.press("s");
  await page.keyboard.press("PageDown");
  await expect(explorer.sentence).toContainText("Round 2: m0 hears from B");
});

test("a monitor does not wait for what it has, and a flip stays in its phase", async ({ page }) => {
  const explorer = await Explorer.open(page);
  await explorer.pickExample("eventually-and");
  await explorer.press("Slow motion");
  const lit = page.getByTestId("pseudocode").locator("[aria-current] b");
  const status = page.locator('[data-monitor="m0"]').getByTestId("monitor-status");
  for (let step = 0; step < 3; step++) await page.keyboard.press("PageDown");
  await expect(lit).toHaveText("extend");
  await expect(status).toHaveText("waits for B");

  await explorer.press("a");
  await expect(page.getByRole("button", { name: "a", exact: true })).toHaveAttribute("aria-pressed", "false");
  await expect(lit).toHaveText("extend");
  await status.click();
  await expect(page.getByTestId("why")).toContainText("what B observed");
  await expect(page.getByTestId("why")).not.toContainText("what A observed");
});

test("the bench gives the paper's merge, in any order", async ({ page }) => {
  const explorer = await Explorer.open(page);
  await explorer.pickExample("eventually-and");
  await explorer.press("Analyze");
  await explorer.press("Merging");
  const merged = page.getByTestId("merged-ehe");

  await explorer.press("Merge A");
  await expect(merged.getByRole("status")).toHaveText("A has not met B yet.");
  await explorer.press("Merge B");
  await expect(merged.locator("tbody td:last-child")).toHaveText(["⊤", "⊤", /^⟨1,\sb⟩$/]);

  await explorer.press("Start again");
  await explorer.press("Merge B");
  await explorer.press("Merge A");
  await expect(merged.getByRole("status")).toHaveText("B ∨ A is exactly the same EHE as A ∨ B.");
});
