import arbiter from "../examples/arbiter.sv";
import bus from "../examples/bus.svh";
import busInterface from "../examples/bus_if.sv";
import busPackage from "../examples/bus_pkg.sv";
import crossing from "../examples/crossing.sv";
import datapath from "../examples/datapath.sv";
import fifo from "../examples/fifo.sv";
import handshake from "../examples/handshake.sv";
import mailbox from "../examples/mailbox.sv";
import memory from "../examples/memory.sv";
import overconstrained from "../examples/overconstrained.sv";
import skidBuffer from "../examples/skid_buffer.sv";
import streamRules from "../examples/stream_rules.sv";
import { projectOf, type Project } from "./project/project.js";

const example = (files: Record<string, string>, settings: Partial<Project> = {}): Project => ({
  ...projectOf(Object.entries(files).map(([name, text]) => ({ name, text }))),
  ...settings,
});

const EMPTY = `module top (input clk);

  always @* assert (1);
endmodule
`;

export const BLANK = example({ "top.sv": EMPTY }, { name: "untitled" });

export const FIRST_EXAMPLE = "A FIFO with a bug";

/** By title. */
export const EXAMPLES = new Map([
  [FIRST_EXAMPLE, example({ "fifo.sv": fifo })],
  ["Concurrent assertions", example({ "handshake.sv": handshake }, { reset: "!rst_n" })],
  [
    "A package and an interface",
    example({ "mailbox.sv": mailbox, "bus_if.sv": busInterface, "bus_pkg.sv": busPackage }),
  ],
  ["A wide datapath", example({ "datapath.sv": datapath })],
  [
    "A skid buffer, in three files",
    example({ "skid_buffer.sv": skidBuffer, "stream_rules.sv": streamRules, "bus.svh": bus }),
  ],
  ["Two clocks", example({ "crossing.sv": crossing })],
  ["An arbiter that starves", example({ "arbiter.sv": arbiter })],
  ["A memory of 64 kbit", example({ "memory.sv": memory })],
  ["A proof for the wrong reason", example({ "overconstrained.sv": overconstrained })],
]);
