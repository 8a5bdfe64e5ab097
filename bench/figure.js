// What a benchmark reports.

/**
 * @typedef {{ work: string, measured: string, target?: string, holds?: boolean }} Figure
 * @typedef {(browser: import("@playwright/test").Browser) => AsyncGenerator<Figure>} Section
 */

/** @param {number} value */
export const rounded = (value) => Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 3 });

/**
 * @param {string} work
 * @param {number} value
 * @param {number} limit
 * @param {string} unit
 * @returns {Figure}
 */
export function atMost(work, value, limit, unit, remark = "") {
  const measured = `${rounded(value)} ${unit}${remark && ` (${remark})`}`;
  return { work, measured, target: `at most ${rounded(limit)}`, holds: value <= limit };
}

/**
 * @param {number[]} values
 * @param {number} share
 */
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} value
 */
export const worst = (items, value) => items.reduce((most, item) => (value(item) > value(most) ? item : most));

/**
 * What `cargo xtask bench` has built or found.
 * @param {string} name
 */
export function setting(name) {
  const value = process.env[name];
  if (!value) throw new Error("Run the benchmarks with `cargo xtask bench`.");
  return value;
}
