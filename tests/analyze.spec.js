import { Explorer } from "./explorer.js";
import { expect, test } from "./fixtures.js";

const FALLS_SHORT = "a0 & (a1 | G b0) & (a1 | F !b0)";

/**
 * @param {import("@playwright/test").Page} page
 * @param {{ example?: string, formula?: string }} subject
 */
async function analyze(page, { example, formula }) {
  const explorer = await Explorer.open(page);
  if (example) await explorer.pickExample(example);
  if (formula) await explorer.typeFormula(formula);
  await explorer.press("Analyze");
  return { explorer, finding: page.getByTestId("finding").first(), graph: page.getByTestId("dependencies") };
}

test("a cycle shows no run, and the analysis marks it until it is mended", async ({ page }) => {
  const explorer = await Explorer.open(page);
  await explorer.pickExample("cycle");
  await expect(page.getByTestId("obstacle")).toContainText("m1 → m2 → m1");
  await expect(explorer.round).toHaveCount(0);
  await explorer.press("Analyze it");
  await expect(page.getByTestId("finding")).toContainText("m1 → m2 → m1 form a cycle");
  await expect(page.locator('[data-light="cycle"]')).toHaveCount(2);
  await explorer.press("m2, on a cycle");
  await page.getByRole("textbox", { name: "Formula of m2" }).fill("c");
  await explorer.press("Apply");
  await expect(page.getByTestId("finding")).toContainText("is monitorable");
  await explorer.press("Run");
  await expect(explorer.round).toHaveText("0");
});

test("a starved monitor names the verdict that never comes", async ({ page }) => {
  const { finding, graph } = await analyze(page, { example: "starved" });
  await expect(finding).toContainText("m0 starves in q0: to decide, it needs ⊤ from m1");
  await expect(graph.getByRole("button", { name: "m0, starved" })).toBeVisible();
});

test("an edit that does not fit names the monitor and the cause, and changes nothing", async ({ page }) => {
  await analyze(page, { example: "starved" });
  const field = page.getByRole("textbox", { name: "Formula of m0" });
  for (const [text, cause] of Object.entries({ "F m0": "refers to itself", "F z": "reads z", "a & b": "only one component" })) {
    await field.fill(text);
    await field.press("Enter");
    await expect(page.getByRole("alert")).toContainText(new RegExp(`Monitor m0: .*${cause}`));
  }
  await expect(page.locator('[data-monitor="m0"]')).toContainText("F(a ∧ m1)");
});

test("a trace to a hopeless state opens in the Run view, and the user's comes back", async ({ page }) => {
  const explorer = await Explorer.open(page);
  await explorer.typeFormula("a & X G F b");
  await explorer.formulaField.press("Enter");
  const length = await explorer.lastRound.textContent();
  await explorer.press("Analyze");
  const finding = page.getByTestId("finding").first();
  await expect(finding).toContainText("The formula is not monitorable");
  await expect(finding.getByTestId("evidence").getByRole("listitem")).toHaveText([/1\s*\{a\}/]);
  await expect(page.getByTestId("way")).toContainText("is hopeless");
  await finding.getByRole("button", { name: "Run this trace" }).click();
  await expect(page.getByTestId("evidence-notice")).toBeVisible();
  await expect(explorer.lastRound).not.toHaveText(length ?? "");
  await explorer.press("Restore my trace");
  await expect(explorer.lastRound).toHaveText(length ?? "");
  await expect(page.getByTestId("evidence-notice")).toHaveCount(0);
});

test("a click on a state gives its shortest way to a verdict", async ({ page }) => {
  const { explorer } = await analyze(page, { formula: "F(a & X b)" });
  const way = page.getByTestId("way");
  await expect(way).toContainText(/2 rounds away.*⟨1,\sa⟩ ∧ ⟨2,\sb⟩/);
  await explorer.press("q1");
  await expect(way).toContainText(/1 round away.*paths\(q1,\sq2\) = ⟨1,\sb⟩/);
});

test("Chor's split says why it cuts, and becomes a specification", async ({ page }) => {
  const { explorer, finding, graph } = await analyze(page, { formula: FALLS_SHORT });
  await expect(page.getByTestId("tree").locator("[data-cut]")).toHaveCount(3);
  await expect(page.getByTestId("cut-reason")).toContainText("m1 goes to B, which scores highest");
  await explorer.press("Make it the specification");
  await expect(finding).toContainText("The specification is monitorable");
  await expect(graph.getByRole("button")).toHaveText(["m0", "m1", "m2"]);
});

test("the trace on which a split falls short runs beside the central monitor", async ({ page }) => {
  const { explorer, finding } = await analyze(page, { formula: FALLS_SHORT });
  await explorer.press("Equivalence");
  await expect(finding).toContainText("They differ");
  await explorer.press("Run this trace");
  await page.keyboard.press("End");
  await expect(explorer.centralVerdict).toHaveText("false");
  await expect(explorer.verdict).toHaveText("inconclusive");
});

test("equivalence claims no more than it proved", async ({ page }) => {
  const { explorer, finding } = await analyze(page, { formula: "F(a | b)" });
  await explorer.press("Equivalence");
  await expect(finding).toContainText("They agree up to 8 rounds");
  await explorer.press("A formula");
  await page.getByRole("textbox", { name: "Formula to compare with" }).fill("F a | F b");
  await expect(finding).toContainText("They are equivalent");
});

test("the Run view lights the graph as verdicts flow, and says why an algorithm does not apply", async ({ page }) => {
  const explorer = await Explorer.open(page);
  await explorer.pickExample("building");
  await expect(explorer.formula).toContainText("root of 12 monitors");
  await explorer.press("MDG");
  const lit = page.getByTestId("dependencies").locator('.graph-edge[data-light="true"]');
  await expect(lit).toHaveCount(0);
  await explorer.stepTo(1);
  await expect(lit).not.toHaveCount(0);
  await explorer.press("Orch");
  await expect(page.getByTestId("obstacle")).toContainText("needs one formula or automaton");
  await explorer.press("Run it under Chor");
  await expect(explorer.round).toHaveText("1");
});
