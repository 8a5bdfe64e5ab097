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
    await expect(page.getByText("Loading Horae")).toBeHidden();
  });
});

for (const [colorScheme, background] of /** @type {const} */ ([["light", "rgb(244, 241, 234)"], ["dark", "rgb(17, 20, 27)"]])) {
  test(`the ${colorScheme} page says that it is loading until its module has come`, async ({ page }) => {
    /** @type {Promise<import("@playwright/test").Route>} */
    const download = new Promise((resolve) => page.route(/\.wasm/, resolve));
    await page.emulateMedia({ colorScheme });
    await page.goto("./", { waitUntil: "commit" });
    await expect(page.getByText("Loading Horae")).toBeVisible();
    await expect(page.locator("body")).toHaveCSS("background-color", background);
    await (await download).continue();
    await expect(page.getByTestId("round")).toHaveText("0");
    await expect(page.getByText("Loading Horae")).toHaveCount(0);
  });
}

test("the single file says that it is loading before it holds its module", async ({ request }) => {
  const [before] = (await (await request.get("horae.html")).text()).split('id="horae-module"');
  expect(before).toContain("Loading Horae");
});

test("a missing script is reported", async ({ page, problems }) => {
  await page.route(/horae\.js/, (route) => route.fulfill({ status: 404 }));
  await page.goto("./");
  await expect(page.getByRole("status")).toContainText("could not start");
  expect(problems.splice(0).join()).toContain("404");
});

test("a stack overflow, as Firefox names it, stops the page with a message", async ({ page, problems }) => {
  await Explorer.open(page);
  await page.evaluate(() => reportError(Object.assign(new Error("too much recursion"), { name: "InternalError" })));
  await expect(page.getByRole("alert")).toContainText(/internal error[^]*too much recursion/);
  await expect.poll(() => problems.splice(0).join()).toContain("too much recursion");
});

/** Each runs in the page before Horae does. */
const WORKER_FAULTS = {
  "is forbidden": () =>
    Reflect.set(globalThis, "Worker", function () {
      throw new DOMException("Workers are forbidden.", "SecurityError");
    }),
  "has a broken script": () => {
    const broken = URL.createObjectURL(new Blob(["throw new Error('broken')"], { type: "text/javascript" }));
    URL.createObjectURL = () => broken;
  },
  "gets no module": () => {
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (/** @type {unknown} */ message) {
      post.call(this, Array.isArray(message) ? message : null);
    };
  },
};

for (const [fault, provoke] of Object.entries(WORKER_FAULTS)) {
  test(`a worker that ${fault} is reported, and nothing stays busy`, async ({ page, problems }) => {
    await page.addInitScript(provoke);
    const explorer = await Explorer.open(page);
    await explorer.typeFormula("F(a & b & c) | G a");
    await expect(page.getByText("The background task failed").first()).toBeVisible();
    expect(problems.splice(0).filter((problem) => !problem.includes("broken"))).toEqual([]);
  });
}
