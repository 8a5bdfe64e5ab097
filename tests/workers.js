/**
 * From here on, a worker that is given a job fails, as one does that runs out of memory.
 * @param {import("@playwright/test").Page} page
 */
export async function failWorkers(page) {
  await page.evaluate(() => {
    Worker.prototype.postMessage = function () {
      setTimeout(() => this.dispatchEvent(new ErrorEvent("error", { message: "out of memory" })), 400);
    };
  });
}
