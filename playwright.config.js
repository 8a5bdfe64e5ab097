import { resolve } from "node:path";

import { defineConfig } from "@playwright/test";

// `cargo xtask browser` serves the site, finds the browsers and sets the variables.
// Nothing leaves the machine, whatever the page or the browser itself asks for.

/** @type {import("@playwright/test").LaunchOptions} */
const chromium = {
  executablePath: process.env.HORAE_CHROMIUM,
  args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server", "--disable-quic"],
};

/** @type {import("@playwright/test").Project["use"]} */
const firefox = {
  browserName: "firefox",
  // This channel drives an ordinary Firefox, by WebDriver BiDi.
  channel: "moz-firefox",
  launchOptions: {
    executablePath: process.env.HORAE_FIREFOX,
    downloadsPath: resolve(`target/browser-tests/downloads-${process.pid}`),
    firefoxUserPrefs: {
      "network.dns.disabled": true,
      "network.proxy.type": 0,
      "network.trr.mode": 5,
      // Playwright would let files on a disk share an origin, which a user's Firefox does not.
      "security.fileuri.strict_origin_policy": true,
    },
  },
};

const testMatch = "main-paths.spec.js";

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
    launchOptions: chromium,
  },
  projects: [
    { name: "chromium" },
    { name: "disk", testMatch, metadata: { fromDisk: true } },
    { name: "touch", testMatch, use: { hasTouch: true, isMobile: true, viewport: { width: 390, height: 844 } } },
    { name: "firefox", testMatch, use: firefox },
    { name: "firefox-disk", testMatch, use: firefox, metadata: { fromDisk: true } },
  ],
});
