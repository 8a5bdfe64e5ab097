// The first example is a U (b ∧ c), with a, b, c = 110 100 101 110 011…: true in round 5, which Orch says in round 6.

import { expect, test } from "./fixtures.js";
import { Keeping } from "./keeping.js";

/** @typedef {import("@playwright/test").Page} Page */

const WHY = "Why? Explain the verdict";
/** @param {Page} page */
const answer = (page) => page.getByTestId("why");
/** @param {Page} page */
const forks = (page) => page.getByTestId("forks");

/**
 * How many cells of a lane, or arrows of the chart, some paths draw.
 * @param {Page} page
 * @param {string} selector
 */
const drawn = (page, selector) =>
  page.locator(selector).evaluateAll((all) => all.flatMap((path) => path.getAttribute("d")?.match(/M/g) ?? []).length);

/**
 * Does something to the message in which B tells of round 5.
 * @param {Page} page
 * @param {string} action
 */
async function fork(page, action) {
  const explorer = await Keeping.open(page);
  await explorer.stepTo(5);
  await explorer.openMessage("B to A");
  await explorer.press(action);
  return explorer;
}

test("a verdict is explained by its observations and messages, which are lit until Escape", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.stepTo(6);
  await page.getByRole("button", { name: WHY }).press("Enter");
  await expect(answer(page)).toContainText("m0 says true in round 6. These 6 observations force it, and none can");
  await expect(page.getByTestId("why-observations").locator(".menu-item")).toHaveText([
    "A sees that a is true in rounds 1 to 4",
    "B sees that b is true in round 5",
    "C sees that c is true in round 5",
  ]);
  await expect(page.getByTestId("why-messages").getByRole("listitem")).toHaveCount(2);
  await expect.poll(() => drawn(page, '[data-lane="a"] .lane-lit')).toBe(4);
  await expect.poll(() => drawn(page, ".chart-lit .chart-shafts")).toBe(2);

  await answer(page).getByRole("button", { name: "rounds 1 to 4" }).click();
  await expect(explorer.round).toHaveText("1");
  await page.keyboard.press("Escape");
  await expect(page.getByRole("button", { name: WHY })).toBeFocused();
  await expect.poll(() => drawn(page, ".lane-lit, .chart-lit path")).toBe(0);
});

test("the central verdict is explained with no messages", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.stepTo(5);
  await explorer.press("Why? Explain the central verdict");
  await expect(answer(page)).toContainText("The central monitor says true in round 5.");
  await expect(page.getByTestId("why-messages").getByRole("listitem")).toHaveCount(0);
});

test("a monitor tells what it waits for and from whom, round after round", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.stepTo(1);
  await page.locator('[data-monitor="m0"]').getByTestId("monitor-status").click();
  await expect(answer(page)).toContainText("what B observed in round 1");
  await explorer.stepTo(2);
  await expect(answer(page)).toContainText("what C observed in round 2");
});

for (const [example, words] of [
  ["non-monitorable", "can never decide: whatever happens"],
  ["starved", "can never decide: it is starved. It needs m1 to be true"],
]) {
  test(`the ${example} monitor says that it can never decide`, async ({ page }) => {
    const explorer = await Keeping.open(page);
    await explorer.pickExample(example);
    await explorer.stepTo(2);
    await explorer.press(WHY);
    await expect(answer(page)).toContainText(words);
  });
}

test("an entry unfolds into mov, rewrite and simplify, by click or by key", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.stepTo(1);
  const entry = page.locator('[data-monitor="m0"] [data-round="1"][data-state="q0"]');
  await entry.click();
  /** @param {string} name */
  const step = (name) => page.locator(`[data-step="${name}"] p`);
  await expect(step("mov")).toContainText(/⟨1,\sa⟩/);
  await expect(step("rewrite")).not.toContainText(/⟨1,\sa⟩/);
  await expect(step("simplify")).toHaveText((await entry.getByTestId("ehe-condition").textContent()) ?? "");
  await explorer.press("Earlier row");
  await expect(step("start")).toHaveText("⊤");

  await explorer.press("Close the explanation");
  await page.getByRole("group", { name: "Execution history encoding" }).press("Enter");
  await expect(step("mov")).toBeVisible();
});

test("delays of a message add up and delay the verdict, until they are undone", async ({ page }) => {
  const explorer = await fork(page, "Delay");
  await expect(forks(page)).toContainText("Now true in round 7; was true in round 6.");
  await explorer.openMessage("B to A");
  await explorer.press("Delay");
  await expect(explorer.lastRound).toHaveText("8");
  await explorer.press("Undo: m1 → m0 of round 5 is 2 rounds late");
  await expect(explorer.lastRound).toHaveText("6");
  await expect(forks(page)).toHaveCount(0);
});

test("a duplicate changes nothing, and belongs to its own algorithm", async ({ page }) => {
  const explorer = await fork(page, "Duplicate");
  await expect(forks(page)).toContainText("Still true in round 6.");
  await explorer.expectMessages(["B to A", "B to A", "C to A"]);
  await explorer.press("Migr");
  await expect(forks(page)).toHaveCount(0);
});

test("a dropped message is marked, drawn as lost, and part of the link", async ({ page, browser }) => {
  const link = await (await fork(page, "Drop")).link();
  const profile = await browser.newContext();
  const theirs = await Keeping.open(await profile.newPage(), link);
  await expect(forks(theirs.page)).toContainText("m1 → m0 of round 5 is lost outside the algorithms’ assumptions");
  await expect(forks(theirs.page)).toContainText("Now inconclusive; was true in round 6.");
  await expect(theirs.page.getByRole("button", { name: "1 lost message from B to A" })).toBeVisible();
  await expect.poll(() => drawn(theirs.page, ".chart-lost .chart-shafts")).toBe(1);
  await profile.close();
});

test("a hidden observation forks the run, is part of the link, and comes back", async ({ page, browser }) => {
  const explorer = await fork(page, "Hide b in round 5");
  await expect(forks(page)).toContainText("Now inconclusive; was true in round 6.");
  const profile = await browser.newContext();
  const theirs = await Keeping.open(await profile.newPage(), await explorer.link());
  await expect(theirs.page.getByRole("button", { name: "b", exact: true })).toHaveAttribute("aria-pressed", "mixed");
  await theirs.press("Undo: b is hidden in round 5");
  await expect(theirs.lastRound).toHaveText("6");
  await profile.close();

  await explorer.press("Undo: b is hidden in round 5");
  await expect(explorer.lastRound).toHaveText("6");
  await page.getByRole("button", { name: "c", exact: true }).press("Shift+Enter");
  await expect(forks(page)).toContainText("c is hidden in round 5");
});

test("lean orchestration refuses a late message, and goes on as it was", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.press("Lean");
  await explorer.stepTo(2);
  await explorer.openMessage("B to A");
  await explorer.press("Delay");
  await expect(explorer.alert).toContainText("every message must arrive");
  await expect(forks(page)).toHaveCount(0);
});

/** @type {Record<string, (explorer: Keeping) => Promise<void>>} */
const OTHER_SUBJECTS = {
  "another algorithm": (explorer) => explorer.press("Central"),
  "a smaller example": (explorer) => explorer.pickExample("eventually-and"),
  "a new formula": (explorer) => explorer.keepFormula("F door"),
  "a formula over the same system": (explorer) => explorer.keepFormula("F a"),
};
for (const [subject, change] of Object.entries(OTHER_SUBJECTS)) {
  test(`an explanation goes away with ${subject}`, async ({ page }) => {
    const explorer = await Keeping.open(page);
    await page.keyboard.press("End");
    await explorer.press(WHY);
    await expect(answer(page)).toContainText("Carried by 2 messages");
    await change(explorer);
    await expect(answer(page)).toHaveCount(0);
    await expect.poll(() => drawn(page, ".lane-lit, .chart-lit path")).toBe(0);
    await page.keyboard.press("Home");
    await expect(explorer.round).toHaveText("0");
  });
}

test("an explanation follows a change of the trace", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await page.keyboard.press("End");
  await explorer.press(WHY);
  await expect(answer(page)).toContainText("says true in round 6");
  await explorer.clickCell("c", 1);
  await expect(answer(page)).toContainText("says true in round 2");
});

test("MDG takes the place of an explanation", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.press("Chor");
  for (let time = 0; time < 2; time++) {
    await explorer.press(WHY);
    await expect(page.getByRole("button", { name: "MDG" })).toHaveAttribute("aria-pressed", "false");
    await explorer.press("MDG");
    await expect(page.getByTestId("flowing")).toBeVisible();
    await expect(answer(page)).toHaveCount(0);
  }
});

test("a drop stays with its message when the trace changes, and the message is not on its way", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.press("Chor");
  await explorer.stepTo(5);
  await explorer.openMessage("C to B");
  await explorer.press("Drop");
  const fork = (await forks(page).getByRole("listitem").textContent()) ?? "";
  await explorer.press("MDG");
  await expect(page.getByTestId("flowing")).not.toContainText(/⟨5,\sm2⟩/);
  await explorer.press("MDG");
  await explorer.press("b");
  await expect(forks(page).getByRole("listitem")).toHaveText(fork);
  await expect(page.getByRole("button", { name: "lost message" })).toHaveAccessibleName(/1 lost message from C to B$/);
});

test("a fork whose message is no longer sent is removed with a word", async ({ page }) => {
  const explorer = await fork(page, "Drop");
  await explorer.clickCell("c", 1);
  await expect(page.getByText("A fork was removed")).toContainText("the message of round 5 from B to A");
  await expect(forks(page)).toHaveCount(0);
});

test("a fork does not follow into the system of a new formula", async ({ page }) => {
  const explorer = await fork(page, "Drop");
  await explorer.keepFormula("F(left & right)");
  await expect(page.getByText("the forks of the run were removed")).toBeVisible();
  await expect(forks(page)).toHaveCount(0);
});

test("a hidden observation keeps its undo and its value over Escape in the formula, and a reload", async ({ page }) => {
  const explorer = await fork(page, "Hide b in round 5");
  await explorer.typeFormula("F door");
  await page.keyboard.press("Escape");
  await expect(forks(page)).toContainText("b is hidden in round 5");
  await page.reload();
  await explorer.press("Undo: b is hidden in round 5");
  await expect(page.getByRole("button", { name: "b", exact: true })).toHaveAttribute("aria-pressed", "true");
});

test("the System panel counts a dropped message as lost", async ({ page }) => {
  await fork(page, "Drop");
  await expect(page.getByTestId("system")).toContainText("1 message in flight, 1 lost");
});

for (const algorithm of ["Migr", "Migrr"]) {
  test(`a dropped EHE is not on its way under ${algorithm}, and is why there is no verdict`, async ({ page }) => {
    const explorer = await Keeping.open(page);
    await explorer.press(algorithm);
    await explorer.stepTo(1);
    await explorer.messages.click();
    await explorer.press("Drop");
    await expect(explorer.sentence).toContainText("but it is dropped");
    await explorer.stepTo(2);
    await expect(explorer.sentence).toHaveText("Round 2: the EHE was dropped on its way, and no monitor holds one.");
    await page.keyboard.press("End");
    await expect(explorer.sentence).toContainText("says true in round 5: a message was dropped");
  });
}

test("the keyboard keeps its place through Drop and Undo, and the last sentence blames the drop", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.stepTo(5);
  await explorer.openMessage("B to A");
  await page.getByRole("button", { name: "Drop" }).press("Enter");
  await expect(forks(page)).toBeVisible();
  await expect(page.getByTestId("system")).toBeFocused();
  await page.keyboard.press("End");
  await expect(explorer.sentence).toContainText("says true in round 5: a message was dropped");
  await forks(page).getByRole("button").press("Enter");
  await expect(forks(page)).toHaveCount(0);
  await page.keyboard.press("Tab");
  await expect(explorer.formula).toBeFocused();
});

test("Why? shows in a window of any width", async ({ page }) => {
  await Keeping.open(page);
  for (const width of [390, 993, 1100, 1199]) {
    await page.setViewportSize({ width, height: 720 });
    await expect(page.getByRole("button", { name: WHY })).toHaveText("Why?", { useInnerText: true });
    await expect(page.getByRole("button", { name: WHY })).toBeInViewport({ ratio: 1 });
  }
});
