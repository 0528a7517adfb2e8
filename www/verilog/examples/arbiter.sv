// Client 0 always wins, so client 1 can wait for ever.
// Set FAIR=1 under Parameters.
module arbiter #(parameter FAIR = 0) (
  input        clk,
  input  [1:0] ask,
  output [1:0] grant
);
  logic [1:0] waiting = 0;
  logic       turn = 0;

  assign grant = waiting == 3 ? 1 << turn : waiting;

  always_ff @(posedge clk) begin
    waiting <= waiting & ~grant | ask;
    if (FAIR) turn <= grant[0];
  end

  always_comb exclusive: assert (grant != 3);
  always_ff @(posedge clk) begin
    if (waiting[0]) serves_0: assert property (s_eventually grant[0]);
    if (waiting[1]) serves_1: assert property (s_eventually grant[1]);
  end
endmodule
