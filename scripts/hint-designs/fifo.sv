// A FIFO whose checker follows one freely chosen word from the write port to the read port.
module fifo #(parameter ADDRESS = 3, WIDTH = 8) (
    input  logic             clk, rst, push, pop, watch,
    input  logic [WIDTH-1:0] wdata,
    output logic [WIDTH-1:0] rdata
);
  localparam DEPTH = 1 << ADDRESS;

  logic [WIDTH-1:0] mem [0:DEPTH-1];
  logic [ADDRESS:0] wptr = 0, rptr = 0;
  wire  [ADDRESS:0] level = wptr - rptr;

  wire write = push && level != DEPTH;
  wire read  = pop && level != 0;
  assign rdata = mem[rptr[ADDRESS-1:0]];

  always_ff @(posedge clk) begin
    if (write) mem[wptr[ADDRESS-1:0]] <= wdata;
    wptr <= rst ? 0 : wptr + write;
    rptr <= rst ? 0 : rptr + read;
  end

  logic             watching = 0;
  logic [ADDRESS:0] slot = 0;
  logic [WIDTH-1:0] word = 0;

  always_ff @(posedge clk)
    if (rst || (watching && read && rptr == slot)) watching <= 0;
    else if (!watching && watch && write) begin
      watching <= 1;
      slot <= wptr;
      word <= wdata;
    end

  always_comb begin
    no_overflow: assert (level <= DEPTH);
    if (watching && rptr == slot) data_intact: assert (rdata == word);
  end
endmodule
