// `horae scan` beside Reelay, on the same file. Each is timed as a whole process, its start and its reading included.

import { execFileSync, spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

import { atMost, rounded, setting, worst } from "./figure.js";
import { peakOf } from "./stream.js";
import { log, patterns } from "./timescales.js";

const ROUNDS = 1_000_000;
const BOUNDS = [10, 100, 1000];
const FILE = join("target", "bench-scan.csv");

/** Prints each round in which the value changes, and the new value. */
const REELAY = `
import csv, reelay, sys
update, last = reelay.discrete_timed_monitor(pattern=sys.argv[1], condense=False).update, None
with open(sys.argv[2]) as file:
    rows = csv.reader(file)
    next(rows)
    for number, (p, q, r, s) in enumerate(rows, 1):
        value = update({"p": p == "1", "q": q == "1", "r": r == "1", "s": s == "1"})["value"]
        if value != last:
            print(number, "true" if value else "false")
            last = value
`;

const command = () => join(setting("HORAE_PROGRAMS"), "horae");
const flags = (/** @type {string} */ formula) => ["scan", "--formula", formula, "--trace", FILE, "--json"];

/**
 * @param {string} program
 * @param {string[]} words
 */
function timed(program, words) {
  const [start, env] = [performance.now(), { ...process.env, PYTHONPATH: setting("HORAE_REELAY") }];
  const output = execFileSync(program, words, { env, encoding: "utf8", maxBuffer: Infinity });
  return { milliseconds: performance.now() - start, lines: output.trimEnd().split("\n") };
}

/** @param {string} formula */
function compare(formula) {
  const [ours, theirs] = [timed(command(), flags(formula)), timed("python3", ["-c", REELAY, formula, FILE])];
  const changes = ours.lines.map((line) => JSON.parse(line)).map(({ from, verdict }) => `${from} ${verdict}`);
  if (changes.join() !== theirs.lines.join()) throw new Error(`Horae and Reelay differ on ${formula}.`);
  return { milliseconds: ours.milliseconds, speedup: theirs.milliseconds / ours.milliseconds };
}

export async function* scan() {
  const totals = [];
  for (const bound of BOUNDS) {
    writeFileSync(FILE, log(bound, ROUNDS));
    // Under `historically` the value is false from the first violation on, which would leave little to compare.
    const results = Object.entries(patterns(bound)).map(([name, formula]) => ({ name, ...compare(formula) }));
    const { name, milliseconds, speedup } = worst(results, (it) => -it.speedup);
    const measured = `${rounded(speedup)} times as fast (${name}, ${rounded(milliseconds)} ms)`;
    yield { work: `Bound ${bound}, the least lead over Reelay`, measured, target: "at least 2", holds: speedup >= 2 };
    totals.push(results.reduce((sum, it) => sum + it.milliseconds, 0));
  }
  yield atMost("The time at the largest bound, against the least", totals[BOUNDS.length - 1] / totals[0], 1.2, "times");

  const peaks = [];
  for (const rounds of [ROUNDS, 5 * ROUNDS]) {
    writeFileSync(FILE, log(1000, rounds));
    peaks.push(await peakOf(spawn(command(), flags(`historically(${patterns(1000).RespondBQR})`), { stdio: "ignore" })));
  }
  const measured = `${rounded(peaks[0])} MB, then ${rounded(peaks[1])} MB`;
  yield { work: "A million rounds, then five million", measured, target: "flat", holds: peaks[1] < 1.2 * peaks[0] };
}
