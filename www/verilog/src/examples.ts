import arbiter from "../examples/arbiter.sv";
import bus from "../examples/bus.svh";
import crossing from "../examples/crossing.sv";
import fifo from "../examples/fifo.sv";
import memory from "../examples/memory.sv";
import overconstrained from "../examples/overconstrained.sv";
import skidBuffer from "../examples/skid_buffer.sv";
import streamRules from "../examples/stream_rules.sv";
import { projectOf, type Project } from "./project.js";

export const FIRST_EXAMPLE = "A FIFO with a bug";

const EMPTY = `module top (input clk);

  always @* assert (1);
endmodule
`;

export const EXAMPLES: Record<string, Project> = {
  [FIRST_EXAMPLE]: projectOf({ "fifo.sv": fifo }),
  "A skid buffer, in three files": projectOf({
    "skid_buffer.sv": skidBuffer,
    "stream_rules.sv": streamRules,
    "bus.svh": bus,
  }),
  "Two clocks": projectOf({ "crossing.sv": crossing }),
  "An arbiter that starves": projectOf({ "arbiter.sv": arbiter }),
  "A memory of 64 kbit": projectOf({ "memory.sv": memory }),
  "A proof for the wrong reason": projectOf({ "overconstrained.sv": overconstrained }),
  "An empty module": projectOf({ "top.sv": EMPTY }),
};
