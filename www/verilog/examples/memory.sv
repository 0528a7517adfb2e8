// Whichever address is watched, a read gives what was last written there.
module memory (
  input               clk, write,
  input        [10:0] waddr, raddr,
  input        [31:0] wdata,
  output logic [31:0] rdata
);
  logic [31:0] words [0:2047];
  always_ff @(posedge clk) begin
    if (write) words[waddr] <= wdata;
    rdata <= words[raddr];
  end

  (* anyconst *) logic [10:0] watched;
  logic [31:0] last, expected;
  logic written = 0, due = 0;
  always_ff @(posedge clk) begin
    if (write && waddr == watched) {written, last} <= {1'b1, wdata};
    due      <= written && raddr == watched;
    expected <= last;
  end

  always_comb if (due) reads_back: assert (rdata == expected);
endmodule
