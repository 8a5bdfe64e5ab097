// `horae run` on a pipe. Memory is read from /proc, so this needs Linux.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";

import { atMost, rounded, setting } from "./figure.js";

/** Three rounds each. */
const EVENTS = 3_333_332;

/** @param {string} words */
export const horae = (words) => spawn(join(setting("HORAE_PROGRAMS"), "horae"), words.split(" "), { stdio: ["pipe", "pipe", "inherit"] });

/**
 * Fields of a process's status, summed, in megabytes; 0 once it has ended.
 * @param {number | undefined} id
 * @param {string[]} fields
 */
export function megabytes(id, fields) {
  try {
    const status = readFileSync(`/proc/${id}/status`, "utf8");
    return fields.reduce((sum, field) => sum + Number(status.match(`${field}:\\s*(\\d+)`)?.[1] ?? 0), 0) * 1.024e-3;
  } catch {
    return 0;
  }
}

/**
 * The most memory that `child` has held, once it has ended.
 * @param {import("node:child_process").ChildProcess} child
 */
export async function peakOf(child) {
  let peak = 0;
  for (; child.exitCode === null; await setTimeout(50)) peak = Math.max(peak, megabytes(child.pid, ["VmHWM"]));
  if (child.exitCode !== 0) throw new Error(`\`${child.spawnargs.join(" ")}\` failed.`);
  return peak;
}

export async function* stream() {
  for (const algorithm of ["orch", "migr", "migrr"]) {
    const [start, run] = [performance.now(), horae(`run chiron-2 --trace - --algorithm ${algorithm} --json`)];
    horae(`generate chiron --events ${EVENTS}`).stdout.pipe(run.stdin);
    const [peak, outcome] = await Promise.all([peakOf(run), json(run.stdout)]);
    const { rounds } = /** @type {{ metrics: { rounds: number } }} */ (outcome).metrics;
    const seconds = (performance.now() - start) / 1000;
    yield atMost(`${algorithm}, ${rounded(rounds)} rounds`, peak, 50, "MB", `${rounded(seconds)} s`);
  }

  // The pipe stays open.
  const run = horae("run --formula F(a&b) --trace - --algorithm central --json");
  run.stdin.write("a,b\n1,0\n");
  await setTimeout(500);
  const start = performance.now();
  run.stdin.write("1,1\n");
  await once(run.stdout, "data");
  yield { work: "From the deciding row to the verdict", measured: `${rounded(performance.now() - start)} ms` };
}
