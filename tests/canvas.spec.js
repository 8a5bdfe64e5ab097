import { box, Canvas, drawEventuallyBoth, middle } from "./canvas.js";
import { Explorer } from "./explorer.js";
import { expect, test } from "./fixtures.js";

test.beforeEach(async ({ page }) => {
  const explorer = await Explorer.open(page);
  for (const name of ["Edit", "New", "Start blank"]) await explorer.press(name);
  await expect(page.getByRole("heading", { name: "Draw a monitor" })).toBeVisible();
});

test("a monitor drawn by pointer has no problems", async ({ page }) => {
  const canvas = await drawEventuallyBoth(page);
  await expect(canvas.state("q0")).toHaveAccessibleName("State q0, inconclusive, initial");
  await expect(canvas.state("q1")).toHaveAccessibleName("State q1, true");
  await expect(canvas.transition("q0", "q1")).toContainText("a ∧ b");
  await expect(canvas.root).toContainText("No problems");
});

test("a monitor can be drawn with the keyboard alone", async ({ page }) => {
  const canvas = new Canvas(page);
  await canvas.stage.focus();
  for (const key of ["n", "n", "v", "Tab", "c", "Tab", "Enter"]) await page.keyboard.press(key);
  await expect(canvas.guardField).toBeFocused();
  await page.keyboard.type("a\n");
  await canvas.state("q0").focus();
  await page.keyboard.press("l");
  await expect(canvas.guardField).toHaveValue("!a");
  await page.keyboard.press("Enter");
  await expect(canvas.root).toContainText("No problems");

  await canvas.state("q1").focus();
  const before = await canvas.centre("q1");
  await page.keyboard.press("ArrowDown");
  await expect.poll(async () => (await canvas.centre("q1")).y).toBeGreaterThan(before.y + 5);
  await page.keyboard.press("i");
  await expect(canvas.state("q1")).toHaveAccessibleName(/initial/);
  await page.keyboard.press("Delete");
  await expect(canvas.transitions).toHaveCount(1);
  await expect(canvas.problems.filter({ hasText: "No state is initial" })).toHaveCount(1);
});

test("an overlap shows while it is typed, and Escape takes it back", async ({ page }) => {
  const canvas = await drawEventuallyBoth(page);
  const { x, y } = await middle(canvas.transition("q0", "q0").locator("text"));
  await page.mouse.click(x, y);
  await canvas.guardField.fill("a");
  await expect(canvas.problems.filter({ hasText: "overlap" })).toContainText("both are taken on a ∧ b");
  await expect(canvas.transition("q0", "q1")).toHaveAttribute("data-problem", "error");
  await canvas.guardField.fill("a & )");
  await expect(canvas.stage.getByRole("alert")).toContainText("column 5");
  await page.keyboard.press("Escape");
  await expect(canvas.root).toContainText("No problems");
});

test("a drop on the background makes a state, names are completed, and one click adds the missing guard", async ({ page }) => {
  const canvas = new Canvas(page);
  await canvas.addState(0.3, 0.5);
  await canvas.drag(await middle(canvas.state("q0").locator(".canvas-handle")), await canvas.spot(0.7, 0.4));
  await canvas.guardField.fill("a & ");
  await canvas.stage.getByRole("option", { name: "b", exact: true }).click();
  await expect(canvas.guardField).toHaveValue("a & b");
  await page.keyboard.press("Enter");
  await expect(canvas.problems.filter({ hasText: "hopeless" })).toHaveCount(1);
  await canvas.select("q1");
  await canvas.press("false");
  await canvas.press("Add the missing guard");
  await expect(canvas.transition("q0", "q0")).toBeVisible();
  await expect(canvas.root).toContainText("No problems");
});

test("a renamed state keeps its transitions, and its name stays text", async ({ page }) => {
  const canvas = await drawEventuallyBoth(page);
  const [{ x, y }, name] = [await canvas.centre("q0"), "<img src=x>"];
  await page.mouse.dblclick(x, y);
  await canvas.nameField.fill("q1");
  await page.keyboard.press("Enter");
  await expect(canvas.stage.getByRole("alert")).toHaveText("Another state is called q1.");
  await canvas.nameField.fill(name);
  await page.keyboard.press("Enter");
  await expect(canvas.state(name)).toHaveText(name);
  await expect(canvas.transition(name, "q1")).toHaveCount(1);
  await expect(canvas.root).toContainText("No problems");
});

test("framed states move and are deleted together", async ({ page }) => {
  const canvas = new Canvas(page);
  for (const across of [0.3, 0.5, 0.8]) await canvas.addState(across, 0.5);
  await page.keyboard.press("Escape");
  await page.keyboard.down("Shift");
  await canvas.drag(await canvas.spot(0.1, 0.2), await canvas.spot(0.6, 0.8));
  await page.keyboard.up("Shift");
  await expect(canvas.selected).toHaveCount(2);
  const from = await canvas.centre("q0");
  await canvas.drag(from, { x: from.x, y: from.y - 60 });
  expect(Math.abs((await canvas.centre("q1")).y - (from.y - 60))).toBeLessThan(2);
  expect((await canvas.centre("q2")).y).toBeCloseTo(from.y, 0);
  await canvas.press("Delete");
  await expect(canvas.states).toHaveText(["q2"]);
});

test("a transition bends to where it is dragged, and Tidy straightens it", async ({ page }) => {
  const canvas = await drawEventuallyBoth(page);
  const knob = canvas.transition("q0", "q1").locator(".canvas-knob");
  const from = await middle(knob);
  await canvas.drag(from, { x: from.x, y: from.y + 70 });
  expect(Math.abs((await middle(knob)).y - (from.y + 70))).toBeLessThan(3);
  await canvas.press("Tidy");
  expect(Math.abs((await middle(knob)).y - (await canvas.centre("q0")).y)).toBeLessThan(3);
});

test("the wheel zooms about the pointer, a drag pans, and Fit brings everything back", async ({ page }) => {
  const canvas = await drawEventuallyBoth(page);
  const outline = canvas.state("q0").locator(".graph-outline");
  const [before, centre] = [await box(outline), await canvas.centre("q0")];
  await page.mouse.move(centre.x, centre.y);
  await page.mouse.wheel(0, -200);
  await expect.poll(async () => (await box(outline)).width).toBeGreaterThan(before.width * 1.2);
  expect(Math.abs((await canvas.centre("q0")).x - centre.x)).toBeLessThan(2);
  await canvas.drag(await canvas.spot(0.9, 0.1), await canvas.spot(0.1, 0.1));
  const { x: left } = await box(canvas.stage);
  expect((await canvas.centre("q0")).x).toBeLessThan(left);
  await canvas.press("Fit");
  expect((await canvas.centre("q0")).x).toBeGreaterThan(left);
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 844 } });

  test("fingers add, connect and pinch", async ({ page }) => {
    const canvas = new Canvas(page);
    const device = await page.context().newCDPSession(page);
    /** @param {import("./canvas.js").Point[][]} frames */
    const touch = async (...frames) => {
      for (const [index, touchPoints] of frames.entries()) {
        await device.send("Input.dispatchTouchEvent", { type: index ? "touchMove" : "touchStart", touchPoints });
      }
      await device.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    const start = await canvas.spot(0.25, 0.4);
    await Promise.all([page.touchscreen.tap(start.x, start.y), page.touchscreen.tap(start.x, start.y)]);
    await touch([await middle(canvas.state("q0").locator(".canvas-handle"))], [await canvas.spot(0.75, 0.4)]);
    await expect(canvas.guardField).toBeFocused();
    await page.keyboard.type("a\n");
    await expect(canvas.transition("q0", "q1")).toHaveCount(1);

    const width = async () => (await box(canvas.state("q0").locator(".graph-outline"))).width;
    const before = await width();
    const spread = (/** @type {number} */ by) => Promise.all([canvas.spot(0.5 - by, 0.7), canvas.spot(0.5 + by, 0.7)]);
    await touch(await spread(0.1), await spread(0.2));
    await expect.poll(width).toBeGreaterThan(before * 1.8);
  });
});
