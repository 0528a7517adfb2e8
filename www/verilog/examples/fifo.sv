// A FIFO with a bug: it takes one word too many.
// Change `level > DEPTH` to `level == DEPTH`.
module fifo #(parameter DEPTH = 4) (
  input        clk, push, pop,
  input  [7:0] wdata,
  output [7:0] rdata,
  output       full, empty
);
  localparam A = $clog2(DEPTH);
  logic [7:0] mem [0:DEPTH-1];
  logic [A:0] wptr = 0, rptr = 0, count = 0;
  wire  [A:0] level = wptr - rptr;

  assign empty = level == 0;
  assign full  = level > DEPTH;
  assign rdata = mem[rptr[A-1:0]];

  wire write = push && !full;
  wire read  = pop && !empty;

  always_ff @(posedge clk) begin
    if (write) mem[wptr[A-1:0]] <= wdata;
    wptr  <= wptr + write;
    rptr  <= rptr + read;
    count <= count + write - read;
  end

  always_comb begin
    no_overflow:   assert (count <= DEPTH);
    count_matches: assert (count == level);
    never_both:    assert (!(full && empty));
    fills_up:      cover (full);
  end
endmodule
