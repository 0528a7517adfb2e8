// A four-entry FIFO.
module fifo (
    input  logic       clk, push, pop,
    input  logic [3:0] wdata,
    output logic [3:0] rdata,
    output logic       full, empty
);
  logic [3:0] mem [0:3];
  logic [2:0] wptr = 0, rptr = 0, count = 0;
  wire  [2:0] level = wptr - rptr;

  assign empty = wptr == rptr;
  assign full  = level == 4;
  assign rdata = mem[rptr[1:0]];

  wire write = push && !full;
  wire read  = pop && !empty;

  always_ff @(posedge clk) begin
    if (write) mem[wptr[1:0]] <= wdata;
    wptr  <= wptr + write;
    rptr  <= rptr + read;
    count <= count + write - read;
  end

  always_comb begin
    no_overflow:   assert (count <= 4);
    count_matches: assert (count == level);
    assert (!(full && empty));
  end
endmodule
