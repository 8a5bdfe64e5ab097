// The ten patterns of the Timescales benchmark, and a log to scan with them.

/**
 * What each pattern asks of every round. Timescales puts `historically` before it.
 * @param {number} bound
 * @returns {Record<string, string>}
 */
export function patterns(bound) {
  const [within, window] = [`[:${bound}]`, `[${(3 * bound) / 10}:${bound}]`];
  const afterQ = (/** @type {string} */ held) => `(once${within} {q}) -> (${held} since {q})`;
  const beforeR = (/** @type {string} */ held) => `{r} -> (historically${within} ${held})`;
  const between = (/** @type {string} */ held, bounds = "") => `({r} && !{q} && once {q}) -> (${held} since${bounds} {q})`;
  const response = `({s} -> once${window} {p}) and not((not {s}) since[${bound}:] {p})`;
  return {
    AbsentAQ: afterQ("(not {p})"),
    AbsentBR: beforeR("(not {p})"),
    AbsentBQR: between("(not {p})", window),
    AlwaysAQ: afterQ("{p}"),
    AlwaysBR: beforeR("{p}"),
    AlwaysBQR: between("{p}", window),
    RecurGLB: `once${within} {p}`,
    RecurBQR: between(`(once${within} ({p} or {q}))`),
    RespondGLB: response,
    RespondBQR: between(`(${response})`),
  };
}

/**
 * A table in which `q`, `r` and `s` come about once in `bound` rounds, and `p` changes as often, so that every pattern
 * both holds and fails.
 * @param {number} bound
 * @param {number} rounds
 */
export function log(bound, rounds) {
  let [state, p] = [2018, 0];
  const comes = () => {
    state = (state * 48_271) % 2_147_483_647;
    return Number(state / 2_147_483_647 < 1 / bound);
  };
  const rows = Array.from({ length: rounds }, () => [(p ^= comes()), comes(), comes(), comes()].join(","));
  return `p,q,r,s\n${rows.join("\n")}\n`;
}
