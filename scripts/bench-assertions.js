/** 200 implications, beside the same checks written by hand as immediate assertions. */
import assert from "node:assert/strict";
import { checkVerilog } from "kstep/verilog";

const CHANNELS = 50;
const RUNS = 7;

/** Each channel takes a request, counts down for a while, and answers. */
const channel = (/** @type {number} */ at) => `
  logic busy${at} = 0, ack${at} = 0;
  logic [3:0] left${at} = 0;
  always_ff @(posedge clk) begin
    ack${at} <= !rst && busy${at} && left${at} == 0;
    if (rst) busy${at} <= 0;
    else if (!busy${at}) {busy${at}, left${at}} <= {req[${at}], 4'd${2 + (at % 13)}};
    else if (left${at} == 0) busy${at} <= 0;
    else left${at} <= left${at} - 4'd1;
  end`;

/** @returns {[string, number, string][]} An antecedent, a delay, and a consequent. */
const checksOf = (/** @type {number} */ at) => [
  [`ack${at}`, 0, `!busy${at}`],
  [`req[${at}] && !busy${at}`, 1, `busy${at}`],
  [`ack${at}`, 2, `!ack${at}`],
  [`req[${at}] && !busy${at}`, 3, `busy${at} && left${at} == ${at % 13}`],
];

/** @type {Record<string, (check: [string, number, string], name: string) => string>} */
const STYLES = {
  concurrent: ([cause, delay, effect], name) =>
    `${name}: assert property (@(posedge clk) disable iff (rst) ${cause} |-> ##${delay} ${effect});`,
  immediate: ([cause, delay, effect], name) =>
    delay === 0
      ? `always @(posedge clk) if (!rst && ${cause}) ${name}: assert (${effect});`
      : `logic [${delay - 1}:0] ${name}_due = 0;
        always @(posedge clk) begin
          ${name}_due <= rst ? '0 : ${delay}'({${name}_due, ${cause}});
          if (!rst && ${name}_due[${delay - 1}]) ${name}: assert (${effect});
        end`,
};

const trials = Object.values(STYLES).map((write) => {
  const parts = Array.from({ length: CHANNELS }, (_, at) => [
    channel(at),
    ...checksOf(at).map((check, rank) => write(check, `p${at}_${rank}`)),
  ]);
  const header = `module top (input logic clk, rst, input logic [${CHANNELS - 1}:0] req);`;
  const source = [header, ...parts.flat(), "endmodule"].join("\n");
  return { source, runs: /** @type {{ wall: number, cpu: number }[]} */ ([]) };
});

// The styles take turns, so that both meet the same load. The first round loads Yosys.
for (let run = 0; run <= RUNS; run++) {
  for (const { source, runs } of trials) {
    const [start, usage] = [performance.now(), process.cpuUsage()];
    const { verdict, properties, warnings } = await checkVerilog({ "top.sv": source });
    const { user, system } = process.cpuUsage(usage);
    if (run > 0) runs.push({ wall: performance.now() - start, cpu: (user + system) / 1000 });
    assert.deepEqual([verdict, properties.length, warnings], ["safe", 4 * CHANNELS, []]);
  }
}
for (const clock of /** @type {const} */ (["wall", "cpu"])) {
  const [concurrent = NaN, immediate = NaN] = trials.map(({ runs }) =>
    Math.round(runs.map((run) => run[clock]).sort((left, right) => left - right)[RUNS >> 1] ?? NaN),
  );
  const ratio = (concurrent / immediate).toFixed(2);
  console.log(`${clock}: concurrent ${concurrent} ms, immediate ${immediate} ms, ratio ${ratio}`);
}
console.log(`Each is the median of ${RUNS} runs that prove all ${4 * CHANNELS} assertions.`);
