import { readFileSync } from "node:fs";

import { Explorer } from "./explorer.js";
import { expect } from "./fixtures.js";

/**
 * What version 1 of Horae stored. These files never change: every later version must read them.
 * @param {string} name
 */
export const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url), "utf8");

/** The explorer with its Open, Export and Share menus. */
export class Keeping extends Explorer {
  /** @param {import("@playwright/test").Page} page */
  constructor(page) {
    super(page);
    this.title = page.getByTestId("examples");
    this.saved = page.getByTestId("saved");
    this.alert = page.getByRole("alert");
    this.view = page.getByRole("navigation", { name: "Views" }).locator("[aria-current]");
  }

  /**
   * @override
   * @param {import("@playwright/test").Page} page
   */
  static async open(page, url = "./") {
    await page.goto(url);
    const explorer = new Keeping(page);
    await explorer.settle();
    return explorer;
  }

  /** @param {string} text */
  async keepFormula(text) {
    await this.typeFormula(text);
    await this.page.keyboard.press("Enter");
  }

  async link() {
    await this.press("Share");
    const link = await this.page.getByRole("textbox", { name: "Link" }).inputValue();
    await this.page.keyboard.press("Escape");
    return link;
  }

  /** @param {Record<string, string | Buffer>} files By name. */
  async pick(files) {
    await this.press("Open");
    const chooser = this.page.waitForEvent("filechooser");
    await this.press("Open a file…");
    const all = Object.entries(files).map(([name, it]) => ({ name, mimeType: "text/plain", buffer: Buffer.from(it) }));
    await (await chooser).setFiles(all);
  }

  /** @param {string} button */
  async download(button) {
    const download = this.page.waitForEvent("download");
    await this.press(button);
    return readFileSync(await (await download).path());
  }

  /** @param {string} text */
  async expectFormula(text) {
    await expect.poll(async () => (await this.formula.textContent())?.replace(/\s/g, "")).toContain(`:${text}`);
  }
}
