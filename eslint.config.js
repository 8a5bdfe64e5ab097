import js from "@eslint/js";
import playwright from "eslint-plugin-playwright";
import globals from "globals";

export default [
  { ignores: ["dist*/", "target/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["app/**/*.js"],
    languageOptions: { sourceType: "script", globals: { ...globals.browser, createBindings: "readonly" } },
  },
  {
    // Tests and benchmarks run in Node, and the functions that they pass to `evaluate` in the page.
    files: ["*.js", "bench/*.js", "tests/**/*.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
  { ...playwright.configs["flat/recommended"], files: ["tests/**/*.spec.js"] },
  {
    files: ["tests/**/*.spec.js"],
    rules: {
      "no-restricted-imports": [
        "error",
        { name: "@playwright/test", message: "Import from fixtures.js, which watches for errors and requests." },
      ],
    },
  },
];
