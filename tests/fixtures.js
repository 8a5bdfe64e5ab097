import { test as base, expect } from "@playwright/test";

export { expect };

/**
 * Playwright's `test`, which also fails on a console error, an uncaught exception or a request
 * outside the site, in any page of the test.
 *
 * `problems` lists them. A test that provokes one takes it out: `problems.splice(0)`.
 */
export const test = base.extend(
  /** @type {import("@playwright/test").Fixtures<
   *   { problems: string[] }, {},
   *   import("@playwright/test").PlaywrightTestArgs & import("@playwright/test").PlaywrightTestOptions
   * >} */ ({
    problems: [
      async ({ context, baseURL }, use) => {
        if (!baseURL) throw new Error("Run the browser tests with `cargo xtask browser`.");
        /** @type {string[]} */
        const problems = [];
        /** @param {string} url */
        const checkRequest = (url) => {
          const isLocal = [baseURL, "blob:", "data:", "file:"].some((prefix) => url.startsWith(prefix));
          if (!isLocal) problems.push(`request outside the site: ${url}`);
        };
        context.on("console", (message) => {
          if (message.type() === "error") problems.push(`console error: ${message.text()}`);
        });
        context.on("weberror", (error) => problems.push(`uncaught: ${error.error().message}`));
        context.on("request", (request) => checkRequest(request.url()));
        context.on("page", (page) => page.on("websocket", (socket) => checkRequest(socket.url())));
        await use(problems);
        expect(problems).toEqual([]);
      },
      { auto: true },
    ],
  }),
);
