import { defineConfig } from "@playwright/test";

// `cargo xtask browser` serves the site, finds Chromium and sets both variables.
export default defineConfig({
  testDir: "tests",
  outputDir: "target/browser-tests",
  forbidOnly: Boolean(process.env.CI),
  fullyParallel: true,
  reporter: "list",
  // No test measures time, so a slow machine gets plenty.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: {
    baseURL: process.env.HORAE_URL,
    viewport: { width: 1280, height: 720 },
    screenshot: "only-on-failure",
    launchOptions: {
      executablePath: process.env.HORAE_CHROMIUM,
      // Nothing leaves the machine, whatever the page or the browser itself asks for.
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server", "--disable-quic"],
    },
  },
});
