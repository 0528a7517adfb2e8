/** What the tests of projects share. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { checkProject } from "kstep/verilog";
import { temporaryFolder } from "../package/support.js";

/** An .sby file that reads `top.sv`, with further lines in its sections. */
export function sby({
  tasks = "",
  options = "mode prove",
  read = "read -formal top.sv",
  script = "",
}) {
  return `${tasks && `[tasks]\n${tasks}\n`}[options]
${options}
[engines]
smtbmc
[script]
${read}
prep -top top
${script}
[files]
top.sv
`;
}

export async function runTasks(sections, source, options) {
  const files = { "p.sby": sby(sections), "top.sv": source };
  const { tasks } = await checkProject(files, { workers: 1, ...options });
  return Object.fromEntries(tasks.map((task) => [task.name, task]));
}

export const statusesOf = (tasks) =>
  Object.fromEntries(Object.values(tasks).map(({ name, status }) => [name, status]));

/** A module whose `n` counts the steps, with these further lines. */
export const counting = (body) => `module top (input clk, a, b);
  reg [5:0] n = 0;
  always @(posedge clk) n <= n + 1;
  ${body}
endmodule
`;

export function folderWith(context, files) {
  const folder = temporaryFolder(context);
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
