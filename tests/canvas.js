import { expect } from "./fixtures.js";

/** @typedef {{ x: number, y: number }} Point */

/** The automaton canvas, as its user sees it. */
export class Canvas {
  /** @param {import("@playwright/test").Page} page */
  constructor(page) {
    this.page = page;
    this.root = page.getByTestId("canvas");
    this.stage = page.getByTestId("canvas-stage");
    this.states = this.stage.getByRole("button", { name: /^State / });
    this.transitions = this.stage.getByRole("button", { name: /^From / });
    this.selected = this.stage.getByRole("button", { pressed: true });
    this.guardField = this.stage.getByRole("combobox", { name: "Guard" });
    this.nameField = this.stage.getByRole("textbox", { name: "State name" });
    this.problems = this.root.getByRole("list", { name: "Problems" }).getByRole("listitem");
  }

  /** @param {string} name */
  state(name) {
    return this.stage.getByRole("button", { name: `State ${name},` });
  }

  /**
   * @param {string} from
   * @param {string} to
   */
  transition(from, to) {
    return this.stage.getByRole("button", { name: `From ${from} to ${to} on` });
  }

  /** @param {string} name */
  async press(name) {
    await this.root.getByRole("button", { name, exact: true }).click();
  }

  /**
   * A point of the stage, by fractions of its width and height.
   * @param {number} across
   * @param {number} down
   */
  async spot(across, down) {
    await this.stage.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await box(this.stage);
    return { x: x + width * across, y: y + height * down };
  }

  /** @param {string} name */
  centre(name) {
    return middle(this.state(name).locator(".graph-outline"));
  }

  /**
   * @param {number} across
   * @param {number} down
   */
  async addState(across, down) {
    const [count, { x, y }] = [await this.states.count(), await this.spot(across, down)];
    await this.page.mouse.dblclick(x, y);
    await expect(this.states).toHaveCount(count + 1);
  }

  /** @param {string} name */
  async select(name) {
    const { x, y } = await this.centre(name);
    await this.page.mouse.click(x, y);
  }

  /**
   * @param {Point} from
   * @param {Point} to
   */
  async drag(from, to) {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(to.x, to.y, { steps: 4 });
    await this.page.mouse.up();
  }

  /**
   * Drags from the rim of one state to another, and leaves the guard's field open.
   * @param {string} from
   * @param {string} to
   */
  async link(from, to) {
    const { x, y, width, height } = await box(this.state(from).locator(".graph-outline"));
    await this.drag({ x: x + width / 2, y: y + height * 1.25 }, await this.centre(to));
    await expect(this.guardField).toBeFocused();
  }

  /**
   * @param {string} from
   * @param {string} to
   * @param {string} guard
   */
  async connect(from, to, guard) {
    await this.link(from, to);
    await this.guardField.fill(guard);
    await this.page.keyboard.press("Enter");
    await expect(this.transition(from, to)).toHaveAccessibleName(`From ${from} to ${to} on ${guard}`);
  }
}

/** @param {import("@playwright/test").Locator} locator */
export async function box(locator) {
  const found = await locator.boundingBox();
  if (!found) throw new Error("It is not on the canvas.");
  return found;
}

/** @param {import("@playwright/test").Locator} locator */
export async function middle(locator) {
  const { x, y, width, height } = await box(locator);
  return { x: x + width / 2, y: y + height / 2 };
}

/**
 * Draws the monitor of F(a & b) by pointer on a blank canvas, in five steps. The last adds the loop on q0.
 * @param {import("@playwright/test").Page} page
 */
export async function drawEventuallyBoth(page) {
  const canvas = new Canvas(page);
  await canvas.addState(0.3, 0.5);
  await canvas.addState(0.7, 0.5);
  await canvas.press("true");
  await canvas.connect("q0", "q1", "a & b");
  await canvas.connect("q0", "q0", "!(a & b)");
  return canvas;
}
