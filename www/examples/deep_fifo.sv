// A correct FIFO that is deep enough to keep IC3 busy: the proof must relate
// the followed word to every slot that it may sit in.
module deep_fifo #(
    parameter ADDRESS = 4,
    parameter WIDTH = 2
) (
    input  logic             clk, push, pop, watch,
    input  logic [WIDTH-1:0] wdata,
    output logic [WIDTH-1:0] rdata
);
  logic [WIDTH-1:0] mem [0:2**ADDRESS-1];
  logic [ADDRESS:0] wptr = 0, rptr = 0;
  wire  [ADDRESS:0] level = wptr - rptr;

  wire write = push && level != 2 ** ADDRESS;
  wire read  = pop && level != 0;

  assign rdata = mem[rptr[ADDRESS-1:0]];

  always_ff @(posedge clk) begin
    if (write) mem[wptr[ADDRESS-1:0]] <= wdata;
    wptr <= wptr + write;
    rptr <= rptr + read;
  end

`ifdef FORMAL
  // Follow one freely chosen word from the write port to the read port.
  logic             watching = 0;
  logic [ADDRESS:0] slot = 0;
  logic [WIDTH-1:0] word = 0;

  always_ff @(posedge clk)
    if (watching && read && rptr == slot) watching <= 0;
    else if (!watching && watch && write) begin
      watching <= 1;
      slot <= wptr;
      word <= wdata;
    end

  always_comb if (watching && rptr == slot) data_intact: assert (rdata == word);
`endif
endmodule
