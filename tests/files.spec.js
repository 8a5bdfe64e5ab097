import { expect, test } from "./fixtures.js";
import { Keeping, stored } from "./keeping.js";

const DOOR = stored("scenario-1.toml");

test("a file of version 1 opens, and comes back the same from its export", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.pick({ "door.toml": DOOR });
  await expect(explorer.title).toHaveText("Door and alarm");
  const link = await explorer.link();
  await explorer.press("Export");
  const exported = await explorer.download("Scenario as TOML");
  await explorer.pick({ "again.toml": exported });
  await expect(explorer.saved).toHaveCount(2);
  expect(await explorer.link()).toBe(link);
});

test("a trace dropped on the page runs under the current formula", async ({ page }) => {
  const explorer = await Keeping.open(page);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["a;b;c\r\nyes;no;no\r\nno;no;no\r\n"], "mine.csv"));
    return transfer;
  });
  await page.locator("main").dispatchEvent("dragover", { dataTransfer });
  await expect(page.getByText("Drop a scenario")).toBeVisible();
  await page.locator(".drop-zone").dispatchEvent("drop", { dataTransfer });
  await expect(explorer.title).toHaveText("mine.csv");
  await page.keyboard.press("End");
  await expect(explorer.verdict).toHaveText("false");
});

test("an ambiguous trace is refused with its place, and buttons settle it", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.pick({ "gaps.csv": "a,b,c,note\n1,,0,hello\n0,1,1,bye\n" });
  await expect(explorer.alert).toContainText("line 2, column 2");
  await expect(explorer.title).toHaveText("Three components, one verdict");
  await explorer.press("Blank is false");
  await explorer.press("Ignore the column note");
  await expect(explorer.title).toHaveText("gaps.csv");
  await page.keyboard.press("End");
  await expect(explorer.verdict).toHaveText("true");
});

test("a newer or oversized file is refused, and the work is untouched", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.keepFormula("G b");
  await explorer.pick({ "new.toml": DOOR.replace("version = 1", "version = 2") });
  await expect(explorer.alert).toContainText("version 2");
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(65 << 20)], "huge.csv"));
    return transfer;
  });
  await page.locator("main").dispatchEvent("drop", { dataTransfer });
  await expect(explorer.alert).toContainText("64 MB");
  await explorer.expectFormula("Gb");
  await expect(explorer.saved).toHaveCount(1);
});

test("a half-finished automaton survives a reload", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.pick({ "door.toml": DOOR.replace('guard = "!ring"', 'guard = "!ring &"') });
  await expect(explorer.title).toHaveText("Door and alarm");
  await page.reload();
  await explorer.settle();
  await explorer.press("Export");
  expect(String(await explorer.download("Scenario as TOML"))).toContain('guard = "!ring &"');
  await explorer.press("Automaton as HOA");
  await expect(explorer.alert.last()).toContainText("cannot be exported: the guard from due to missed");
});

test("the trace, an automaton and a table export in every format", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.stepTo(2);
  await explorer.press("Export");
  for (const [button, content] of Object.entries({
    "Trace as CSV": /^round,A\.a,B\.b,C\.c\n1,1,1,0\n/,
    "Trace as JSON Lines": /^\{.*true.*\}\n/,
    "Trace as DecentMon": /^\{a\|b\| \}/,
    "Automaton as HOA": /^HOA: v1/,
    "Automaton as DOT": /digraph/,
    "Automaton as SVG": /<svg /,
    "Automaton as PNG": /^.PNG/,
    "Automaton as TikZ": /\\begin\{tikzpicture\}/,
    "EHE table in round 2 as LaTeX": /\\begin\{tabular\}/,
    "EHE table in round 2 as CSV": /^round,state,condition\n[^]*\n2,/,
  })) {
    expect(String(await explorer.download(button)), button).toMatch(content);
  }
});

test("an exported automaton and trace, opened together, give the same verdict", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.press("Export");
  const files = { "t.csv": await explorer.download("Trace as CSV"), "m.hoa": await explorer.download("Automaton as HOA") };
  await explorer.keepFormula("false");
  await explorer.pick(files);
  await expect(explorer.formula).toContainText("A drawn automaton");
  await page.keyboard.press("End");
  await expect(explorer.verdict).toHaveText("true");
});

for (const name of ["<img src=x onerror=alert(1)>", "=1+1", 'a_b%"']) {
  test(`the name ${name} stays text in every view and picture`, async ({ page }) => {
    const explorer = await Keeping.open(page);
    const text = JSON.stringify(name);
    const scenario = `version = 1\nname = ${text}\ndescription = ${text}\n[components]\n${text} = [${text}]\nB = ["b"]
      [automaton]\ninitial = ${text}\nstates = [{ name = ${text} }]
      transitions = [{ from = ${text}, to = ${text}, guard = "true" }]\n[trace.random]\nrounds = 3\n`;
    await explorer.pick({ "names.toml": scenario });
    await expect(explorer.title).toHaveText(name);
    await expect(explorer.components.first()).toContainText(name);
    await explorer.stepTo(1);
    for (const tab of await page.getByRole("navigation", { name: "Views" }).getByRole("button").all()) {
      await tab.click();
      await explorer.settle();
      await expect(page.locator("img[onerror]")).toHaveCount(0);
    }
    await expect(explorer.saved).toContainText(name);
    await explorer.press("Export");
    const svg = String(await explorer.download("Automaton as SVG"));
    const drawn = await page.evaluate((svg) => {
      const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
      return { foreign: picture.querySelectorAll("img, parsererror").length, text: picture.documentElement.textContent };
    }, svg);
    expect(drawn.foreign).toBe(0);
    expect(drawn.text?.replace(/\s/g, " ")).toContain(name);
  });
}
