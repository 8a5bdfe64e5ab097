import { readFile } from "node:fs/promises";
import { Explorer } from "./explorer.js";
import { expect, test } from "./fixtures.js";

/** @typedef {import("@playwright/test").Page} Page */

const SLOW = { timeout: 90_000 };
test.describe.configure({ timeout: 180_000 });

/**
 * @param {Page} page
 * @param {string} [example]
 */
async function compare(page, example) {
  const explorer = await Explorer.open(page);
  if (example) await explorer.pickExample(example);
  await explorer.press("Compare");
  await expect(page.getByRole("region", { name: "Side by side" })).toHaveAttribute("aria-busy", "false", SLOW);
  return explorer;
}

/**
 * @param {Page} page
 * @param {string} algorithm
 */
const row = (page, algorithm) => page.locator(`[data-algorithm="${algorithm}"]`);

/**
 * What the Run view gives as a metric.
 * @param {Page} page
 * @param {string} label
 */
const cost = (page, label) => page.getByTestId("metrics").locator("dl > div", { hasText: label }).locator("dd");

/**
 * @param {Page} page
 * @param {string} group
 * @param {string[]} names
 */
async function toggle(page, group, names) {
  for (const name of names) {
    await page.getByRole("group", { name: group, exact: true }).getByRole("button", { name, exact: true }).click();
  }
}

/**
 * @param {Page} page
 * @param {string} kind
 * @param {{ example?: string, numbers?: Record<string, number> }} choices
 */
async function design(page, kind, { example, numbers = {} }) {
  const explorer = await Explorer.open(page);
  if (example) await explorer.pickExample(example);
  await explorer.press("Compare");
  await explorer.press("Experiments");
  await toggle(page, "Experiment", [kind]);
  for (const [name, value] of Object.entries(numbers)) {
    await page.getByRole("spinbutton", { name }).fill(String(value));
    await page.keyboard.press("Tab");
  }
  return explorer;
}

/**
 * Starts the design once the sample of the first visit is over.
 * @param {Page} page
 */
async function start(page) {
  await page.getByRole("button", { name: /^Start/ }).click(SLOW);
}

/**
 * @param {Page} page
 * @param {string} runs
 */
async function conduct(page, runs) {
  await start(page);
  await expect(page.getByTestId("progress")).toHaveText(`Finished ${runs} runs`, SLOW);
}

/**
 * @param {Page} page
 * @param {string} name
 */
async function save(page, name) {
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name }).click();
  return readFile(await (await download).path(), "utf8");
}

/** @param {string} csv No cell of it holds a comma. */
function parse(csv) {
  const [header, ...rows] = csv.trimEnd().split("\n").map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(header.map((key, index) => [key, cells[index]])));
}

test("one clock drives every algorithm, and each reports its verdict in its own round", async ({ page }) => {
  const explorer = await compare(page);
  await expect(explorer.round).toHaveText(await explorer.lastRound.innerText());
  const decided = Number((await row(page, "central").getByTestId("when").innerText()).replace("in round ", ""));
  await expect(row(page, "lean").getByTestId("verdict")).toHaveText("true");
  await page.keyboard.press("Home");
  await expect(row(page, "central").getByTestId("verdict")).toHaveText("inconclusive");
  await explorer.stepTo(decided);
  await expect(row(page, "central").getByTestId("verdict")).toHaveText("true");
  await expect(row(page, "orch").getByTestId("verdict")).toHaveText("inconclusive");
  await page.keyboard.press("Space");
  await expect(row(page, "orch").getByTestId("when")).toHaveText(`in round ${decided + 1}`);
});

test("an algorithm opens in the Run view in the same round, at the same cost", async ({ page }) => {
  const explorer = await compare(page, "chiron-5");
  await page.getByRole("slider", { name: "Round" }).fill("260");
  await expect(explorer.round).toHaveText("260");
  const work = await row(page, "orch").getByTestId("work").locator("dd").allTextContents();
  expect(work.map(Number).filter((entries) => entries > 0)).toHaveLength(1);
  const bytes = await row(page, "chor").locator('[data-metric="bytes_per_round"]').innerText();
  await explorer.press("Open Chor in the Run view");
  await expect(page.getByRole("button", { name: "Chor", exact: true })).toHaveAttribute("aria-pressed", "true");
  await expect(explorer.round).toHaveText("260");
  await expect(cost(page, "Bytes a round")).toHaveText(bytes);
});

test("a click in a chart opens the round under the pointer", async ({ page }) => {
  const explorer = await compare(page);
  const [tick, chart] = await Promise.all(
    [page.locator('[data-tick="1"]'), row(page, "migr").getByTestId("chart")].map((it) =>
      it.evaluate((element) => element.getBoundingClientRect().toJSON()),
    ),
  );
  await page.mouse.click(tick.x + tick.width / 2, chart.y + chart.height / 2);
  await expect(page.getByRole("button", { name: "Migr", exact: true })).toHaveAttribute("aria-pressed", "true");
  await expect(explorer.round).toHaveText("1");
});

test("what cannot run says why, alone and in an experiment", async ({ page }) => {
  const explorer = await compare(page, "cycle");
  await expect(row(page, "chor")).toContainText("m1 → m2 → m1");
  await explorer.press("Experiments");
  await toggle(page, "Experiment", ["Scenario"]);
  await conduct(page, "500");
  await expect(page.getByTestId("failures")).toContainText("left out of the figures: 500");
  await expect(page.getByTestId("failures")).toContainText(/100 under Chor: .*m1 → m2 → m1/);
});

test("the first visit runs a sample of Chiron, set beside the paper's figures", async ({ page }) => {
  await design(page, "Chiron", {});
  await expect(page.getByTestId("progress")).toHaveText("Finished 300 runs", SLOW);
  const summary = parse(await save(page, "Summary as CSV"));
  const orch = summary.find((it) => it.group === "chiron-1" && it.algorithm === "orch" && it.metric === "messages_per_round");
  expect(Number(orch?.mean)).toBeCloseTo(Number(orch?.paper_mean), 0);
  await expect(page.getByTestId("plot").getByRole("img", { name: /^The paper/ })).toHaveCount(24);
  await expect(page.getByTestId("summary").getByRole("row").nth(1)).toContainText(`★ ${Number(orch?.paper_mean).toFixed(2)}`);
  await page.getByRole("combobox", { name: "Metric" }).selectOption("Convergence");
  await expect(page.getByTestId("plot").getByText(/^0\.\d$/)).toHaveText(["0.0", "0.2", "0.4", "0.6", "0.8"]);
});

test("an outlier opens the very run that was plotted, by pointer and by keyboard", async ({ page }) => {
  const explorer = await design(page, "Synthetic", { numbers: { Formulas: 6, Traces: 2, Rounds: 20 } });
  await toggle(page, "Components", ["5", "6"]);
  await toggle(page, "Delays", ["1", "2"]);
  await toggle(page, "Topologies", ["Complete", "Ring"]);
  await conduct(page, "480");
  await page.getByRole("combobox", { name: "Metric" }).selectOption("Data");
  const runs = parse(await save(page, "Runs as CSV"));
  expect(runs.map((it) => Number(it.run))).toEqual([...Array(480).keys()]);
  const outliers = page.getByTestId("plot").getByRole("button");
  const ways = [
    { outlier: outliers.first(), open: () => outliers.first().click() },
    { outlier: outliers.last(), open: () => outliers.last().press("Enter") },
  ];
  for (const { outlier, open } of ways) {
    const run = runs[Number(await outlier.getAttribute("data-run"))];
    const plotted = (await outlier.textContent())?.split("a run at ")[1] ?? "";
    expect(Math.abs(Number(plotted) - Number(run.bytes_per_round))).toBeLessThanOrEqual(0.5);
    await open();
    await expect(cost(page, "Bytes a round")).toHaveText(plotted, SLOW);
    await expect(explorer.round).toHaveText(run.rounds);
    await explorer.press("Compare");
    await expect(page.getByTestId("progress")).toHaveText("Finished 480 runs");
  }
});

test("a scaling plot against the delay is exported as a picture that stands alone", async ({ page }) => {
  await design(page, "Scenario", { numbers: { Traces: 2, Rounds: 10 } });
  await toggle(page, "Delays", ["1", "3", "10"]);
  await conduct(page, "120");
  await page.getByRole("combobox", { name: "Metric" }).selectOption("Longest delay");
  await toggle(page, "Plot", ["Scaling"]);
  await page.getByRole("checkbox", { name: "Log scale" }).check();
  await expect(page.getByTestId("plot").getByRole("img", { name: /^Orch, Delay/ })).toHaveCount(3);
  const svg = await save(page, "Plot as SVG");
  expect(svg).not.toMatch(/var\(|href|NaN|inf/);
  const texts = await page.evaluate(
    (svg) => [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text")].map((it) => it.textContent),
    svg,
  );
  expect(texts).toEqual(expect.arrayContaining(["Longest delay (rounds)", "Delay (rounds)", "Orch", "Lean", "1", "10"]));
});

test("the paper's full benchmark goes on behind other views, and a cancel keeps what has finished", async ({ page }) => {
  const explorer = await design(page, "Synthetic", {});
  await toggle(page, "Size", ["Full size"]);
  await toggle(page, "Algorithms", ["Lean"]);
  await start(page);
  await explorer.press("Run");
  await explorer.press("Compare");
  await expect(page.getByTestId("summary")).toBeVisible(SLOW);
  await explorer.press("Cancel");
  const progress = page.getByTestId("progress");
  await expect(progress).toHaveText(/^Stopped after [\d,]+ of 320,000 runs$/, SLOW);
  const done = Number((await progress.innerText()).split(" ")[2].replace(",", ""));
  expect(parse(await save(page, "Runs as CSV"))).toHaveLength(done);
  const summary = parse(await save(page, "Summary as CSV")).filter((it) => it.metric === "rounds");
  expect(summary.reduce((sum, it) => sum + Number(it.runs), 0)).toBe(done);
});
