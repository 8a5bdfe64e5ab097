import { Explorer } from "./explorer.js";
import { expect } from "./fixtures.js";

/** The Edit view, as its user sees it. */
export class Editor extends Explorer {
  /** @param {import("@playwright/test").Page} page */
  constructor(page) {
    super(page);
    this.formulaField = this.field("Formula");
    this.formulaToCheck = this.field("Formula to compare with");
    this.finding = page.getByTestId("finding");
    this.status = page.getByTestId("edit-status");
    this.grid = page.getByRole("grid", { name: "Trace" });
  }

  /** @param {import("@playwright/test").Page} page */
  static async visit(page) {
    await Explorer.open(page);
    const editor = new Editor(page);
    await editor.press("Edit");
    return editor;
  }

  /** @param {import("@playwright/test").Page} page */
  static async blank(page) {
    const editor = await Editor.visit(page);
    await editor.press("New");
    await editor.press("Start blank");
    return editor;
  }

  /**
   * @param {import("@playwright/test").Page} page
   * @param {string} formula
   */
  static async fromFormula(page, formula, choice = "Keep as a formula") {
    const editor = await Editor.visit(page);
    await editor.press("New");
    await editor.press("From a formula");
    await editor.field("Formula to start from").fill(formula);
    await editor.press(choice);
    await expect(page.getByRole("dialog", { name: "New scenario" })).toBeHidden();
    await editor.settle();
    return editor;
  }

  /** @param {string} name */
  field(name) {
    return this.page.getByRole("textbox", { name, exact: true });
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  async enter(name, text) {
    await this.field(name).fill(text);
    await this.page.keyboard.press("Enter");
    await this.settle();
  }

  /** @param {string} text */
  async paste(text) {
    await this.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.grid.press("Control+v");
    await this.settle();
  }

  /**
   * The values in view, as in "01?".
   * @param {number} position Of the proposition, from 1.
   */
  async column(position) {
    const cells = this.grid.locator(`[role="gridcell"][aria-colindex="${position + 1}"]`);
    return (await cells.allTextContents()).join("");
  }
}
