import { Explorer } from "./explorer.js";
import { expect, test } from "./fixtures.js";

/** @typedef {import("@playwright/test").Locator} Locator */
/** @typedef {import("@playwright/test").Page} Page */

/** The Placement section, as its user sees it. */
class Placement {
  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    this.finding = page.getByTestId("finding");
    this.assignments = page.getByTestId("assignment");
    this.run = page.getByRole("button", { name: "Run this placement" });
  }

  /**
   * @param {Page} page
   * @param {string} [example]
   */
  static async open(page, example) {
    const explorer = await Explorer.open(page);
    if (example) await explorer.pickExample(example);
    const placement = new Placement(page);
    await placement.show();
    return placement;
  }

  async show() {
    await this.page.getByRole("button", { name: "Analyze", exact: true }).click();
    await this.press("Placement");
  }

  /** @param {string} name */
  async press(name) {
    await this.page.getByRole("button", { name, exact: true }).click();
    await expect(this.page.getByTestId("placement")).toHaveAttribute("aria-busy", "false");
  }

  /** @param {string} name */
  monitor(name) {
    return this.page.getByRole("region", { name: "Monitors" }).getByRole("button", { name: `${name},` });
  }

  /** @param {string} name */
  component(name) {
    return this.page.getByRole("group", { name, exact: true });
  }

  /** @param {Locator} target */
  async moveTo(target) {
    const { x, y } = await centerOf(target);
    await this.page.mouse.move(x, y, { steps: 4 });
  }

  /**
   * @param {string} monitor
   * @param {string} component
   */
  async drag(monitor, component) {
    await this.grab(monitor);
    await this.moveTo(this.component(component));
    await this.page.mouse.up();
  }

  /** @param {string} monitor */
  async grab(monitor) {
    await this.monitor(monitor).hover();
    await this.page.mouse.down();
  }
}

/** @param {Locator} target */
async function centerOf(target) {
  const box = await target.boundingBox();
  if (!box) throw new Error("The element is not shown.");
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

test("a dragged monitor says where it fits and why not, and runs where it is dropped", async ({ page }) => {
  const placement = await Placement.open(page, "compatibility");
  await expect(placement.run).toBeDisabled();
  await placement.grab("m1");
  await placement.moveTo(placement.component("c1"));
  await expect(placement.finding).toHaveText("m1 does not fit on c1: m2 must reach m1, but no links lead from c2 to c1.");
  await expect(page.locator('[data-fits="true"] > b')).toHaveText(["c2", "c3"]);
  await placement.moveTo(placement.component("c3"));
  await expect(placement.finding).toHaveText("m1 fits on c3. The cost is 4 rounds, against 2 for the cheapest.");
  await page.mouse.up();
  await expect(placement.monitor("m1")).toHaveAccessibleName("m1, on c3");

  await placement.run.click();
  await expect(page.getByTestId("component").filter({ hasText: "c3" })).toContainText("m1");
  await placement.show();
  await expect(placement.monitor("m1")).toHaveAccessibleName("m1, on c3");
  await placement.assignments.first().click();
  await expect(placement.monitor("m1")).toHaveAccessibleName("m1, on c2");
});

test("a drag that ends on no component, or with Escape, changes nothing", async ({ page }) => {
  const placement = await Placement.open(page, "compatibility");
  await placement.grab("m1");
  await placement.moveTo(placement.component("c2"));
  await placement.moveTo(placement.finding);
  await page.mouse.up();
  await placement.grab("m1");
  await placement.moveTo(placement.component("c2"));
  await page.keyboard.press("Escape");
  await page.mouse.up();
  await expect(placement.finding).toContainText("Drag m1 onto a component");
});

test("a pinned monitor says why it cannot move", async ({ page }) => {
  const placement = await Placement.open(page, "compatibility");
  await placement.grab("m0");
  await placement.moveTo(placement.component("c3"));
  await expect(placement.finding).toHaveText("m0 cannot move: it reads propositions that only c0 observes.");
  await page.mouse.up();
  await expect(placement.monitor("m0")).toHaveAccessibleName("m0, pinned to c0");
});

test("the keys move a monitor", async ({ page }) => {
  const placement = await Placement.open(page, "compatibility");
  await placement.monitor("m1").press("Enter");
  await page.keyboard.press("ArrowRight");
  await expect(placement.finding).toContainText("m1 does not fit on c0");
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("Enter");
  await expect(placement.monitor("m1")).toHaveAccessibleName("m1, on c3");
  await expect(placement.monitor("m1")).toBeFocused();
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true });

  test("a finger drags a monitor, or taps it and then a component", async ({ page, context }) => {
    const placement = await Placement.open(page, "compatibility");
    const system = page.getByRole("region", { name: "System" });
    await system.evaluate((panel) => panel.scrollIntoView());
    const screen = await context.newCDPSession(page);
    const token = system.getByRole("button", { name: "m1," });
    await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [await centerOf(token)] });
    const target = await centerOf(placement.component("c3"));
    await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [target] });
    await expect(placement.finding).toContainText("m1 fits on c3");
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await expect(token).toHaveAccessibleName("m1, on c3");

    await token.tap();
    await placement.component("c2").tap();
    await expect(token).toHaveAccessibleName("m1, on c2");
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });
});

test("assignments and reach follow the links, and one click mends them", async ({ page }) => {
  const placement = await Placement.open(page, "compatibility");
  await expect(placement.assignments).toHaveText(["m1 on c2 cost 2 cheapest", "m1 on c3 cost 4"]);
  await expect(page.getByTestId("assignments")).toHaveText("2 compatible assignments. The cheapest is proved.");
  await page.getByLabel("Delay of the link from c2 to c3").fill("5");
  await page.keyboard.press("Enter");
  await expect(placement.assignments.last()).toHaveText("m1 on c3 cost 12");

  await placement.press("Remove the link from c1 to c2");
  await expect(placement.finding).toContainText(/No assignment is compatible.* m\d on c\d cannot reach m1/);
  const reach = page.getByRole("group", { name: "Reach of the components" }).getByRole("cell");
  await expect(reach).toHaveText(["c0, c1", "c1", "c2, c3", "c3"]);
  await page.getByRole("button", { name: /Add the link c/ }).click();
  await expect(placement.assignments).not.toHaveCount(0);

  await page.getByLabel("Topology").selectOption("star");
  await expect(placement.assignments.last()).toHaveText("m1 on c3 cost 3");
  await page.getByLabel("Link from", { exact: true }).selectOption("c2");
  await placement.press("Add the link");
  await expect(placement.assignments.filter({ hasText: "c3" })).toHaveText("m1 on c3 cost 2");
});

test("the paper's search tries each component until one fits", async ({ page }) => {
  const placement = await Placement.open(page, "compatibility");
  await placement.press("The paper’s search");
  await expect(page.getByTestId("step")).toHaveText("Step 1 of 4");
  await placement.press("Next step");
  await expect(placement.finding).toHaveText("Try m1 on c0: m2 must reach m1, but no links lead from c2 to c0.");
  await expect(placement.component("c0")).toContainText("m1");
  await placement.press("Last step");
  await expect(placement.finding).toContainText("Try m1 on c2: all are placed and compatible.");
  await expect(placement.run).toBeEnabled();
});

test("a formula offers the monitors of Orch and of Chor", async ({ page }) => {
  const placement = await Placement.open(page);
  await placement.press("Orch");
  await placement.assignments.filter({ hasText: "m0 on B" }).click();
  await placement.run.click();
  await expect(page.getByTestId("component").nth(1)).toContainText("m0");
  await placement.show();
  await placement.press("Chor’s split");
  await expect(placement.assignments).toHaveText([/Every monitor is pinned/]);
  await placement.run.click();
  await expect(page.getByRole("button", { name: "Chor", exact: true })).toHaveAttribute("aria-pressed", "true");
});

test("the places and the scheme chosen outlive a change of section and a reload", async ({ page }) => {
  const placement = await Placement.open(page);
  await placement.drag("m0", "B");
  await placement.press("Chor’s split");
  await page.getByRole("button", { name: "Merging" }).click();
  await placement.press("Placement");
  await page.reload();
  await expect(placement.assignments).toHaveText([/Every monitor is pinned/]);
  await placement.press("Orch");
  await expect(placement.monitor("m0")).toHaveAccessibleName("m0, on B");
});

test("the links offered let a monitor stay where it was put", async ({ page }) => {
  const placement = await Placement.open(page, "compatibility");
  await placement.press("Remove the link from c1 to c2");
  await placement.drag("m1", "c3");
  await page.getByRole("button", { name: "Add the link c0 → c3" }).click();
  await expect(placement.finding).toContainText("Compatible:");
  await expect(placement.monitor("m1")).toHaveAccessibleName("m1, on c3");
  await expect(placement.run).toBeEnabled();
});

test("monitors on a cycle are not offered to run", async ({ page }) => {
  const placement = await Placement.open(page, "cycle");
  await placement.assignments.first().click();
  await expect(placement.finding).toContainText("No placement can run: the references m1 → m2 → m1 form a cycle.");
  await expect(placement.run).toBeDisabled();
});

test("in a lesson, the board and the task's fields are one answer, which running it and a reload keep", async ({ page }) => {
  const placement = new Placement(page);
  await page.goto("./#learn=compatibility");
  const step = page.getByTestId("lesson-step");
  await expect(step).toHaveText("1 / 4");
  for (let turns = 0; turns < 3; turns++) await page.keyboard.press("PageDown");
  await placement.drag("safe", "Desk");
  await expect(page.getByLabel("Component of safe")).toHaveValue("Desk");
  await page.getByLabel("Component of spill").selectOption("Hub");
  await expect(placement.monitor("spill")).toHaveAccessibleName("spill, on Hub");
  await page.keyboard.press("PageUp");
  await page.keyboard.press("PageDown");
  await page.reload();
  await expect(placement.monitor("safe")).toHaveAccessibleName("safe, on Desk");
  await placement.press("Check");
  await expect(page.getByTestId("feedback")).toContainText("Right.");

  await placement.run.click();
  const desk = page.getByTestId("component").filter({ hasText: "Desk" });
  await expect(desk).toContainText("safe");
  await page.reload();
  await expect(desk).toContainText("safe");
  await expect(step).toHaveText("4 / 4");
});
