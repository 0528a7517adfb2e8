`include "bus.svh"

// A word that is offered stays until it is taken.
module stream_rules #(parameter IS_INPUT = 0) (
  input              clk, valid, ready,
  input [`WIDTH-1:0] data
);
  logic stalled = 0;
  logic [`WIDTH-1:0] offered;
  always_ff @(posedge clk) begin
    stalled <= valid && !ready;
    offered <= data;
  end

  wire holds = !stalled || valid && data == offered;
  always_comb
    if (IS_INPUT) kept: assume (holds);
    else keeps: assert (holds);
endmodule
