import { expect } from "./fixtures.js";

/** The Run view, as its user sees it. */
export class Explorer {
  /** @param {import("@playwright/test").Page} page */
  constructor(page) {
    this.page = page;
    this.round = page.getByTestId("round");
    this.lastRound = page.getByTestId("last-round");
    this.verdict = page.getByTestId("verdict");
    this.centralVerdict = page.getByTestId("central-verdict");
    this.sentence = page.getByTestId("narration");
    this.formula = page.getByTestId("formula");
    this.formulaField = page.getByRole("textbox", { name: "Formula" });
    this.components = page.getByTestId("component");
    this.messages = page.getByTestId("message");
    this.messageContent = page.getByTestId("message-content");
  }

  /** @param {import("@playwright/test").Page} page */
  static async open(page) {
    await page.goto("./");
    const explorer = new Explorer(page);
    await expect(explorer.round).toHaveText("0");
    return explorer;
  }

  async settle() {
    await expect(this.page.getByRole("main")).toHaveAttribute("aria-busy", "false", { timeout: 20_000 });
  }

  /** @param {string} name */
  async press(name) {
    await this.page.getByRole("button", { name, exact: true }).click();
    await this.settle();
  }

  /** @param {string} id */
  async pickExample(id) {
    await this.page.getByTestId("examples").click();
    await this.page.locator(`[data-example="${id}"]`).click();
    await this.settle();
  }

  /** @param {string} text */
  async typeFormula(text) {
    await this.formula.click();
    await this.formulaField.fill(text);
    await this.settle();
  }

  /**
   * @param {string} label
   * @param {number} value
   */
  async setNumber(label, value) {
    await this.press("Settings");
    await this.page.getByRole("spinbutton", { name: label }).fill(String(value));
    await this.page.keyboard.press("Tab");
    await this.settle();
    await this.page.keyboard.press("Escape");
  }

  /**
   * Steps there, one round at a time.
   * @param {number} round
   */
  async stepTo(round) {
    for (let shown = Number(await this.round.textContent()); shown < round; shown++) {
      await this.page.keyboard.press("ArrowRight");
    }
    await expect(this.round).toHaveText(String(round));
  }

  /**
   * @param {string} proposition
   * @param {number} round
   */
  async clickCell(proposition, round) {
    const tick = await this.page.locator(`[data-tick="${round}"]`).boundingBox();
    const lane = await this.page.locator(`[data-lane="${proposition}"]`).boundingBox();
    if (!tick || !lane) throw new Error("The cell is out of view.");
    await this.page.mouse.click(tick.x + tick.width / 2, lane.y + lane.height / 2);
  }

  /** @param {string} route As in "A to B". */
  async openMessage(route) {
    await this.page.getByRole("button", { name: `from ${route}` }).click();
  }

  /** @param {string[]} routes Those of every message in flight, as in "A to B". */
  async expectMessages(routes) {
    const labels = () => this.messages.evaluateAll((all) => all.map((token) => token.ariaLabel?.split(": ").at(-1)).sort());
    await expect.poll(labels).toEqual(routes.map((route) => `1 message from ${route}`).sort());
  }

  /**
   * Checks the entries that are still possible in one round of a monitor's table, in any order.
   * @param {string} monitor
   * @param {number} round
   * @param {string[]} conditions
   */
  async expectRow(monitor, round, conditions) {
    const entries = this.page.locator(`[data-monitor="${monitor}"] [data-round="${round}"]`);
    const shown = async () => {
      const texts = await entries.getByTestId("ehe-condition").allTextContents();
      return texts.map(canonical).filter((text) => text !== "⊥");
    };
    await expect.poll(async () => (await shown()).sort()).toEqual(conditions.map(canonical).sort());
  }
}

/**
 * A conjunction or a disjunction of literals, without regard to their order or to spaces.
 * @param {string} condition
 */
function canonical(condition) {
  const connective = condition.includes("∨") ? "∨" : "∧";
  return condition.replace(/\s/g, "").split(connective).sort().join(connective);
}
