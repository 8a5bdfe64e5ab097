// The explorer, as the benchmarks open it.

import { chromium } from "@playwright/test";

import configuration from "../playwright.config.js";
import { Keeping } from "../tests/keeping.js";
import { setting } from "./figure.js";

export const launch = () => chromium.launch(configuration.use?.launchOptions);

/**
 * A page with nothing cached or stored.
 * @param {import("@playwright/test").Browser} browser
 */
export const newPage = (browser) => browser.newPage({ baseURL: setting("HORAE_URL"), viewport: configuration.use?.viewport });

/** @param {import("@playwright/test").Browser} browser */
export const openExplorer = async (browser) => Keeping.open(await newPage(browser));
