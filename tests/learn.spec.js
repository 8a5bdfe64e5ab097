import { readFileSync, readdirSync } from "node:fs";

import { Canvas } from "./canvas.js";
import { expect, test } from "./fixtures.js";
import { Keeping } from "./keeping.js";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {(page: Page) => Promise<void>} Move */

const COURSE = new URL("../engine/lessons/", import.meta.url);

/** @type {(page: Page, name: string | RegExp) => Promise<void>} */
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/** @type {(...names: string[]) => Move} */
const toggle = (...names) => async (page) => {
  for (const name of names) await page.getByRole("region", { name: "Task" }).getByLabel(name, { exact: true }).click();
};

/** @type {(places: Record<string, string>) => Move} */
const place = (places) => async (page) => {
  for (const [monitor, label] of Object.entries(places)) await page.getByLabel(`Component of ${monitor}`).selectOption({ label });
};

/** @type {Move} */
async function drawWithoutViolation(page) {
  const canvas = new Canvas(page);
  await canvas.addState(0.25, 0.5);
  await canvas.addState(0.7, 0.25);
  await canvas.press("true");
  await canvas.addState(0.7, 0.7);
  await canvas.connect("q0", "q1", "ack");
  await canvas.connect("q0", "q2", "!req & !ack");
  await canvas.connect("q0", "q0", "req & !ack");
  await canvas.connect("q2", "q2", "true");
}

/** @type {Move} */
async function watchThenMend(page) {
  await press(page, "Watch it run");
  await expect(page.getByTestId("examples")).toContainText("Your monitor");
  await press(page, "Back to the drawing");
  const canvas = new Canvas(page);
  await canvas.select("q2");
  await canvas.press("false");
}

/** @type {Record<string, [wrong: Move, reason: string, mend: Move]>} */
const PLAYS = {
  verdicts: [toggle("open in round 3"), "still ?", toggle("open in round 1")],
  observation: [toggle("calm"), "but also elsewhere", toggle("missed")],
  ehe: [toggle("calm"), "cannot lead to calm", toggle("calm", "due")],
  merging: [toggle("some", "none"), "cannot lead to none", toggle("none")],
  orchestration: [toggle("forced in round 1"), "reports it in round 1", toggle("forced in round 1", "open in round 1")],
  migration: [toggle("C"), "nothing from C", toggle("A")],
  choreography: [toggle("b in round 1"), "reports it in round 3", toggle("b in round 2", "b in round 3")],
  monitorability: [drawWithoutViolation, "On the trace {}", watchThenMend],
  compatibility: [place({ spill: "Hub", safe: "Tank" }), "no links lead", place({ safe: "Desk" })],
  chiron: [toggle("Orchestration"), "2.99 messages a round", toggle("Migration")],
};

const OWN = `version = 1
title = "<b>Mine</b>"
[[steps]]
scenario = "until"
text = "<img src=x> stays text"
[task]
kind = "state"
round = 1
`;

/** @type {(page: Page, text: string) => Promise<void>} */
async function load(page, text) {
  const chooser = page.waitForEvent("filechooser");
  await press(page, "Open a lesson file…");
  await (await chooser).setFiles({ name: "mine.toml", mimeType: "text/plain", buffer: Buffer.from(text) });
}

/** @type {(explorer: Keeping, steps: string[]) => Promise<void>} */
async function readThrough(explorer, steps) {
  const { page } = explorer;
  for (const [index, step] of steps.entries()) {
    if (index > 0) await page.keyboard.press("PageDown");
    await expect(page.getByTestId("lesson-step")).toHaveText(`${index + 1} / ${steps.length}`);
    await explorer.settle();
    if (/^point = /m.test(step)) await expect(page.locator("[data-pointed]")).toBeInViewport();
  }
}

for (const file of readdirSync(COURSE)) {
  const id = file.replace(".toml", "");

  test(`the lesson on ${id} points at what exists, and takes a wrong and a right answer`, async ({ page }) => {
    const steps = readFileSync(new URL(file, COURSE), "utf8").split("[[steps]]").slice(1);
    const explorer = await Keeping.open(page, `./#learn=${id}`);
    await readThrough(explorer, steps);
    const [[wrong, reason, mend], feedback] = [PLAYS[id], page.getByTestId("feedback")];
    await wrong(page);
    await press(page, "Check");
    await expect(feedback).toContainText("Not yet.");
    await expect(feedback).toContainText(reason);
    await mend(page);
    await expect(feedback).toBeHidden();
    await press(page, "Check");
    await expect(feedback).toContainText("Right.");

    await page.reload();
    await expect(page.getByTestId("lesson-step")).toHaveText(`${steps.length} / ${steps.length}`);
    await press(page, "Check");
    await expect(feedback, "the answer was kept").toContainText("Right.");
    await press(page, "All lessons");
    await expect(page.getByRole("button", { name: /^Solved:/ })).toHaveCount(1);
  });
}

test("a lesson saves nothing, and gives back the work that it interrupted, even after a reload", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.keepFormula("F(a & c)");
  await explorer.settle();
  const saved = () => page.evaluate(() => Object.entries(localStorage).filter(([key]) => key.startsWith("horae.scenario.")));
  const [before, formula] = [await saved(), await page.getByTestId("formula").textContent()];
  expect(before).toHaveLength(1);

  await press(page, "Learn");
  await press(page, /Partial observation/);
  await expect(explorer.title).toContainText("Eventually a and b");
  await explorer.keepFormula("G(a | b)");
  await explorer.settle();
  await page.reload();
  await press(page, "Close the lessons");
  await expect(page.getByTestId("formula")).toHaveText(formula ?? "");
  expect(await saved()).toEqual(before);
});

test("a lecturer's file opens as text, travels in a link, and has its errors placed", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await Keeping.open(page);
  await press(page, "Learn");
  await load(page, OWN.replace("until", "till"));
  await expect(page.getByRole("alert")).toContainText("line 4, column 12: till is neither");
  await load(page, OWN.replace("round = 1", "round = 99"));
  await expect(page.getByRole("alert")).toContainText("line 7: this task cannot be posed");
  await press(page, "All lessons");
  await load(page, OWN);
  await press(page, "Link to this lesson");
  await expect(page.getByText("Link copied.")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.evaluate(() => localStorage.clear());

  const student = await context.newPage();
  await student.goto(link);
  await expect(student.getByRole("heading", { name: "<b>Mine</b>" })).toBeVisible();
  await expect(student.getByText("<img src=x> stays text")).toBeVisible();
  await student.goto(link.slice(0, -9));
  await expect(student.getByRole("alert")).toContainText("cut short");
});

test("progress that a newer version stored is left as it is", async ({ page }) => {
  await Keeping.open(page);
  await page.evaluate(() => localStorage.setItem("horae.lessons", '{"version":2}'));
  await press(page, "Learn");
  await press(page, /Three verdicts/);
  await press(page, "Next");
  await expect(page.getByTestId("lesson-step")).toHaveText("2 / 5");
  expect(await page.evaluate(() => localStorage.getItem("horae.lessons"))).toBe('{"version":2}');
});

test("a drawing has undo and redo, and outlives a look at the list", async ({ page }) => {
  await Keeping.open(page, "./#learn=monitorability");
  const canvas = new Canvas(page);
  while (await page.getByRole("button", { name: "Next", exact: true }).isVisible()) await press(page, "Next");
  await canvas.addState(0.25, 0.5);
  await canvas.addState(0.7, 0.5);
  await page.keyboard.press("Control+z");
  await expect(canvas.states).toHaveCount(1);
  await canvas.press("Undo");
  await expect(canvas.states).toHaveCount(0);
  await canvas.press("Redo");
  await page.keyboard.press("Control+Shift+z");
  await expect(canvas.states).toHaveCount(2);
  await press(page, "All lessons");
  await press(page, /Monitorability \S/);
  await expect(canvas.states).toHaveCount(2);
});

test("a double click on Next skips neither a task nor the start of a lesson", async ({ page }) => {
  await Keeping.open(page, "./#learn=verdicts");
  for (let turns = 0; turns < 3; turns++) await press(page, "Next");
  await page.getByRole("button", { name: "Next", exact: true }).dblclick({ delay: 50 });
  await expect(page.getByRole("region", { name: "Task" })).toBeVisible();
  await page.getByRole("button", { name: "Next lesson" }).dblclick({ delay: 50 });
  await expect(page.getByRole("heading", { name: "Partial observation" })).toBeVisible();
  await expect(page.getByTestId("lesson-step")).toHaveText(/^1 \//);
});

test("a percent-encoded link opens its lesson", async ({ page }) => {
  await Keeping.open(page, `./#${encodeURIComponent("learn=observation")}`);
  await expect(page.getByRole("heading", { name: "Partial observation" })).toBeVisible();
});

test("progress without answers opens whole", async ({ page }) => {
  await Keeping.open(page);
  const progress = { version: 1, marks: [{ lesson: "verdicts", step: 4, solved: true }], own: null };
  await page.evaluate((json) => localStorage.setItem("horae.lessons", json), JSON.stringify(progress));
  await page.reload();
  await press(page, "Learn");
  await expect(page.getByRole("button", { name: /^Solved: Three verdicts/ })).toBeVisible();
});
