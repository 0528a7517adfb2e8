// Two ways to compute a * b + c on wide words: one multiplies before its
// registers, and one after. Try W=256 under Parameters.
module datapath #(parameter W = 64) (
  input logic         clk, load,
  input logic [W-1:0] a, b, c
);
  logic         valid = 0;
  logic [W-1:0] held_a, held_b, held_c;
  logic [W-1:0] product, addend;

  always_ff @(posedge clk)
    if (load) begin
      valid <= 1;
      {held_a, held_b, held_c} <= {a, b, c};
      product <= a * b;
      addend  <= c;
    end

  wire [W-1:0] late  = held_a * held_b + held_c;
  wire [W-1:0] early = product + addend;

  always_comb if (valid) agree: assert (early == late);
endmodule
