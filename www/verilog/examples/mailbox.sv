// A mailbox for one byte, in which a PUT overwrites what waits there.
// Mend it: take a PUT only `if (!full)`.
module mailbox import bus_pkg::*; (
  input logic   clk,
  bus_if.server bus
);
  logic       full = 0;
  logic [7:0] letter = 0;

  assign bus.full = full;
  assign bus.data = letter;

  always_ff @(posedge clk)
    case (bus.request.op)
      PUT: {full, letter} <= {1'b1, bus.request.data};
      GET, CLEAR: full <= 0;
      default: ;
    endcase

  kept: assert property (@(posedge clk)
    full && bus.request.op inside {NOP, PUT} |=> $stable(letter));
  emptied: assert property (@(posedge clk)
    bus.request.op == GET |=> !bus.full);
endmodule

module post_office (input logic clk, input bus_pkg::request_t request);
  bus_if bus ();
  assign bus.request = request;
  mailbox box (.clk, .bus);
endmodule
