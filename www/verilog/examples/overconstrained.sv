// The assumption was meant for the first cycle only. As it stands, the
// counter never leaves its reset. Write `initial` for its `always_comb`.
module counter (input clk, rst, tick);
  logic [3:0] n = 0;
  always_ff @(posedge clk)
    if (rst) n <= 0;
    else if (tick) n <= n + 1;

  always_comb starts_in_reset: assume (rst);
  always_comb if (!rst) one_digit: assert (n <= 9);
endmodule
