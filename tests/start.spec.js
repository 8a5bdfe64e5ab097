import { Explorer } from "./explorer.js";
import { expect, test } from "./fixtures.js";

test("the explorer starts under a sub-path and downloads its module once", async ({ page }) => {
  /** @type {string[]} */
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.goto("./");
  await expect(page.getByRole("heading", { name: "Horae", exact: true })).toBeVisible();
  expect(requests.filter((url) => url.includes(".wasm"))).toHaveLength(1);
});

test("the explorer starts from a server that does not know the wasm media type", async ({ page }) => {
  await page.route(/\.wasm/, async (route) => {
    await route.fulfill({ response: await route.fetch(), contentType: "application/octet-stream" });
  });
  await page.goto("./");
  await expect(page.getByRole("heading", { name: "Horae", exact: true })).toBeVisible();
});

test("a missing module is reported", async ({ page, problems }) => {
  await page.route(/\.wasm/, (route) => route.fulfill({ status: 404 }));
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText(/could not start[^]*404/);
  expect(problems.splice(0).join()).toContain("404");
});

test("without WebAssembly the page says so", async ({ page }) => {
  await page.addInitScript(() => Reflect.deleteProperty(globalThis, "WebAssembly"));
  await page.goto("./");
  await expect(page.getByRole("alert")).toContainText("needs WebAssembly");
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("the page says so", async ({ page }) => {
    await page.goto("./");
    await expect(page.locator("noscript p")).toBeVisible();
  });
});

test("the first step needs one module, and the other views come after it", async ({ page }) => {
  const explorer = await Explorer.open(page);
  let isAsked = false;
  const annex = page.waitForRequest(/annex\.wasm/).then(() => (isAsked = true));
  await explorer.pickExample("chiron-15b");
  await explorer.press("Chor");
  expect(isAsked).toBe(false);
  await explorer.stepTo(1);
  await annex;
});

test("a view whose download fails says so, and comes at the next try", async ({ page, problems }) => {
  await page.route(/annex\.wasm/, (route) => route.fulfill({ status: 503 }), { times: 1 });
  const explorer = await Explorer.open(page);
  await explorer.press("Analyze");
  await expect(page.getByRole("status")).toContainText("could not be downloaded");
  expect(problems.splice(0).join()).toContain("503");
  await explorer.press("Try again");
  await expect(page.getByTestId("finding").first()).toContainText("monitorable");
});
