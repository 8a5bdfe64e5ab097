// Chiron 15b, in short names: (b2 → (¬d0 U b4)) U (d0 ∨ G ¬d0).
//
// Artist1 registers (b2) in round 2 and unregisters (b4) in round 277. Main ends (d0) in round 279.
// The monitor has two open states. From "free", d0 gives ⊤, and b2 ∧ ¬b4 ∧ ¬d0 leads to "owing".
// From "owing", b4 ∧ ¬d0 leads back, b4 ∧ d0 gives ⊤, and ¬b4 ∧ d0 gives ⊥.
// Every value below is worked out from that and from docs/semantics.md.

import { Explorer } from "./explorer.js";
import { expect, test } from "./fixtures.js";

// Tall enough for the tables to show every row.
test.use({ viewport: { width: 1280, height: 1200 } });
test.describe.configure({ timeout: 120_000 });

/**
 * @param {import("@playwright/test").Page} page
 * @param {string} algorithm
 */
async function openChiron(page, algorithm, example = "chiron-15b") {
  const explorer = await Explorer.open(page);
  await explorer.pickExample(example);
  await explorer.press(algorithm);
  await explorer.press("Short names");
  return explorer;
}

/**
 * @param {Explorer} explorer
 * @param {number} round
 */
async function expectTrueFirstIn(explorer, round) {
  await explorer.stepTo(round - 1);
  await expect(explorer.verdict).toHaveText("inconclusive");
  await explorer.stepTo(round);
  await expect(explorer.verdict).toHaveText("true");
  await expect(explorer.centralVerdict).toHaveText("true");
  await expect(explorer.lastRound).toHaveText(String(round));
}

test("the central monitor knows each state at once, and sends nothing", async ({ page }) => {
  const explorer = await openChiron(page, "Central");
  await explorer.stepTo(2);
  await explorer.expectRow("m0", 2, ["⊤"]);
  await explorer.expectMessages([]);
  await expectTrueFirstIn(explorer, 279);
  await expect(explorer.sentence).toContainText("reports true: the property holds");
});

test("orchestration hears from three components and is one round late", async ({ page }) => {
  const explorer = await openChiron(page, "Orch");
  await explorer.stepTo(2);
  await explorer.expectMessages(["Artist1 to Dispatcher", "Artist2 to Dispatcher", "Main to Dispatcher"]);
  await explorer.openMessage("Artist1 to Dispatcher");
  await expect(explorer.messageContent).toContainText("Sent in round 2, arrives in round 3 · 42 bytes");
  const values = ["b0 = ⊥", "b1 = ⊥", "b2 = ⊤", "b3 = ⊤", "b4 = ⊥", "b5 = ⊥"];
  await expect(explorer.messageContent.getByRole("listitem").locator(".math")).toHaveText(values);

  await explorer.stepTo(3);
  await explorer.expectRow("m0", 2, ["⊤"]);
  const fromOwing = ["⟨3,b4⟩ ∧ ⟨3,d0⟩", "⟨3,b4⟩ ∧ ¬⟨3,d0⟩", "¬⟨3,b4⟩ ∧ ⟨3,d0⟩", "¬⟨3,b4⟩ ∧ ¬⟨3,d0⟩"];
  await explorer.expectRow("m0", 3, fromOwing);
  await expect(explorer.sentence).toContainText("needs round 3 from Artist1 and Main");
  await expect(page.getByTestId("metrics")).toContainText(/Messages a round\s*3\.00\s*Bytes a round\s*91\.0/);

  await expectTrueFirstIn(explorer, 280);
  await expect(explorer.sentence).toContainText("reports true, 1 round after a central monitor");
});

test("migration goes back and forth between Artist1 and Main", async ({ page }) => {
  const explorer = await openChiron(page, "Migr");
  await explorer.stepTo(1);
  await explorer.expectRow("m1", 1, ["⟨1,d0⟩", "¬⟨1,d0⟩"]);
  await explorer.expectMessages(["Artist1 to Main"]);
  await explorer.openMessage("Artist1 to Main");
  // Two rounds of 4, three entries of 4, two atoms of 6, one operator.
  await expect(explorer.messageContent).toContainText("33 bytes");
  await expect(explorer.messageContent.locator("td:last-child")).toHaveText(["⊤", "¬⟨1, d0⟩", "⟨1, d0⟩"]);

  await explorer.stepTo(2);
  await explorer.expectRow("m3", 1, ["⊤"]);
  await explorer.expectRow("m3", 2, ["¬⟨2,b2⟩ ∨ ⟨2,b4⟩", "⟨2,b2⟩ ∧ ¬⟨2,b4⟩"]);
  await explorer.expectMessages(["Main to Artist1"]);

  // The EHE is on Artist1 in odd rounds, so Main sees the last event a round late.
  await expectTrueFirstIn(explorer, 280);
  await expect(explorer.sentence).toContainText("m3 reports true");
});

test("round-robin migration visits every component in turn", async ({ page }) => {
  const explorer = await openChiron(page, "Migrr");
  const moves = ["Artist1 to Artist2", "Artist2 to Main", "Main to Dispatcher", "Dispatcher to Artist1"];
  for (const [index, move] of moves.entries()) {
    await explorer.stepTo(index + 1);
    await explorer.expectMessages([move]);
  }
  // Main has ruled out d0 up to round 3; Artist1 now adds its own rounds 2 to 5.
  await explorer.stepTo(5);
  await explorer.expectRow("m1", 3, ["⊤"]);
  await explorer.expectRow("m1", 4, ["⟨4,d0⟩", "¬⟨4,d0⟩"]);

  // Main sees the end in round 279, but only Artist1, two moves on, knows that it did not register again.
  await expectTrueFirstIn(explorer, 281);
  await expect(explorer.sentence).toContainText("m1 reports true, 2 rounds after a central monitor");
});

test("choreography waits from the registration to its answer", async ({ page }) => {
  const explorer = await openChiron(page, "Chor");
  // m0 = m1 U (d0 ∨ G ¬d0) on Main, m1 = b2 → (m2 U b4) on Artist1, m2 = ¬d0 on Main.
  await explorer.stepTo(1);
  await explorer.expectRow("m0", 1, ["⟨1,m1⟩", "¬⟨1,m1⟩"]);
  await explorer.expectMessages(["Artist1 to Main", "Main to Artist1"]);
  await explorer.stepTo(2);
  await explorer.expectMessages(["Main to Artist1"]);

  await explorer.stepTo(200);
  await explorer.expectRow("m0", 1, ["⊤"]);
  await explorer.expectRow("m0", 200, ["⟨2,m1⟩ ∧ ⟨200,m1⟩", "¬⟨2,m1⟩ ∨ ¬⟨200,m1⟩"]);
  await expect(explorer.sentence).toContainText("cannot tell its state at round 2");
  await explorer.openMessage("Artist1 to Main");
  await expect(explorer.messageContent).toContainText("9 bytes");
  await expect(explorer.messageContent).toContainText("⟨200, m1⟩ is ⊤");

  await explorer.stepTo(277);
  await explorer.openMessage("Artist1 to Main");
  await expect(explorer.messageContent).toContainText("⟨2, m1⟩ is ⊤");
  await expectTrueFirstIn(explorer, 279);
});

test("every algorithm finds the fault", async ({ page }) => {
  const explorer = await openChiron(page, "Central", "chiron-15b-fault");
  for (const algorithm of ["Central", "Orch", "Migr", "Migrr", "Chor"]) {
    await explorer.press(algorithm);
    await page.keyboard.press("End");
    await expect(explorer.verdict).toHaveText("false");
  }
});

test("lively mode and the seed give other traces, and a reload keeps them", async ({ page }) => {
  const explorer = await openChiron(page, "Central");
  await page.getByTestId("examples").click();
  await expect(page.getByRole("dialog", { name: "Examples" })).toContainText("generated from a model");
  await page.getByRole("checkbox", { name: "Lively" }).check();
  await expect(explorer.lastRound).not.toHaveText("279");
  const length = await explorer.lastRound.innerText();
  await page.getByRole("spinbutton", { name: "Seed", exact: true }).fill("7");
  await page.keyboard.press("Enter");
  await expect(explorer.lastRound).not.toHaveText(length);

  await page.reload();
  await explorer.settle();
  await page.getByTestId("examples").click();
  await expect(page.getByRole("spinbutton", { name: "Seed", exact: true })).toHaveValue("7");
  await expect(page.getByRole("checkbox", { name: "Lively" })).toBeChecked();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test("a swipe scrolls the timeline, and leaves the round alone", async ({ page, context }) => {
    const explorer = await openChiron(page, "Central");
    const chart = page.locator(".chart-arrows");
    await chart.evaluate((element) => element.scrollIntoView({ block: "center" }));
    const box = await chart.evaluate((element) => element.getBoundingClientRect().toJSON());
    const round = await explorer.round.innerText();
    const touch = await context.newCDPSession(page);
    /** @param {number} share */
    const at = (share) => [{ x: box.x + box.width * share, y: box.y + 10 }];
    await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0.9) });
    for (const share of [0.7, 0.5, 0.3, 0.1]) {
      await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(share) });
    }
    await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect(page.locator("[data-tick]").first()).toHaveText(/^[4-7]$/);
    await expect(explorer.round).toHaveText(round);
  });
});
