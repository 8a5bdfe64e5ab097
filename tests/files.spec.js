import { expect, test } from "./fixtures.js";
import { Keeping, stored } from "./keeping.js";
import { failWorkers } from "./workers.js";

const DOOR = stored("scenario-1.toml");
/** Each request is granted in the next round. The trace breaks that. */
const HOA = `HOA: v1
States: 2
Start: 0
AP: 2 "request" "grant"
Acceptance: 0 t
--BODY--
State: 0
[!0] 0
[0] 1
State: 1
[!0 & 1] 0
[0 & 1] 1
--END--
`;
const CSV = "round;Client.request;Server.grant\n1;1;0\n2;0;0\n";

/**
 * Opens `files`, and waits until they are a scenario of the list.
 * @param {Keeping} explorer
 * @param {Record<string, string | Buffer>} files
 */
async function open(explorer, files) {
  const count = await explorer.saved.count();
  await explorer.pick(files);
  await expect(explorer.saved).toHaveCount(count + 1);
  await explorer.settle();
}

/**
 * @param {Keeping} explorer
 * @param {string} button
 */
async function exported(explorer, button) {
  await explorer.press("Export");
  const text = String(await explorer.download(button));
  await explorer.page.keyboard.press("Escape");
  return text;
}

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
  await expect(page.getByText("that nothing reads: note.").first()).toBeVisible();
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

/** @type {Record<string, Record<string, string>[]>} */
const ORDERS = {
  with: [{ "m.hoa": HOA, "t.csv": CSV }],
  before: [{ "m.hoa": HOA }, { "t.csv": CSV }],
  after: [{ "t.csv": CSV }, { "m.hoa": HOA }],
};
for (const [order, steps] of Object.entries(ORDERS)) {
  test(`an automaton opened ${order} its trace runs on the trace's components alone`, async ({ page }) => {
    const explorer = await Keeping.open(page);
    for (const files of steps) await open(explorer, files);
    await expect(explorer.components).toHaveText([/Client/, /Server/]);
    await expect(explorer.formula).toContainText("A drawn automaton");
    await page.keyboard.press("End");
    await expect(explorer.centralVerdict).toHaveText("false");
  });
}

test("an automaton with new propositions leaves the columns of a generated trace as they are", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await explorer.keepFormula("G(x | y)");
  const columns = async () => (await exported(explorer, "Trace as CSV")).split("\n").map((row) => row.split(",", 3));
  const before = await columns();
  expect(before[0]).toEqual(["round", "X.x", "Y.y"]);
  await open(explorer, { "m.hoa": HOA });
  await expect(page.getByRole("status").filter({ hasText: "did not have" })).toContainText("request");
  expect(await columns()).toEqual(before);
});

test("a scenario keeps its name under another trace, and two traces at once are refused by name", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await open(explorer, { "door.toml": DOOR });
  const trace = await exported(explorer, "Trace as CSV");
  await open(explorer, { "monday.csv": trace });
  await expect(explorer.title).toHaveText("Door and alarm");
  await explorer.pick({ "monday.csv": trace, "tuesday.csv": trace });
  await expect(explorer.alert).toContainText("monday.csv and tuesday.csv are both traces");
  await expect(explorer.saved).toHaveCount(2);
});

test("an empty trace reopens from every format", async ({ page }) => {
  const explorer = await Keeping.open(page);
  const empty = "round,A.a,B.b,C.c\n";
  await open(explorer, { "empty.csv": empty });
  for (const format of ["CSV", "JSON Lines", "DecentMon"]) {
    await open(explorer, { again: await exported(explorer, `Trace as ${format}`) });
    expect(await exported(explorer, "Trace as CSV"), format).toBe(empty);
  }
});

test("under a fork the trace is exported whole, and a table says that it is the fork's", async ({ page }) => {
  const explorer = await Keeping.open(page);
  const trace = await exported(explorer, "Trace as CSV");
  await explorer.stepTo(5);
  await explorer.openMessage("B to A");
  await explorer.press("Hide b in round 5");
  await page.keyboard.press("Escape");
  expect(await exported(explorer, "Trace as CSV")).toBe(trace);
  expect(await exported(explorer, "EHE table of the fork in round 5 as CSV")).toMatch(/^round,state/);
});

test("a worker that fails while reading or writing a file leaves no busy message", async ({ page }) => {
  const explorer = await Keeping.open(page);
  await failWorkers(page);
  await explorer.pick({ "door.toml": DOOR });
  await expect(explorer.alert).toContainText("Your work is untouched. The background task failed");
  await explorer.press("Export");
  await explorer.press("Trace as CSV");
  await expect(explorer.alert).toContainText("cannot be exported: The background task failed");
  await expect(page.getByText(/(Reading|Writing) the file/)).toHaveCount(0);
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
