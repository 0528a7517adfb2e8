// A link with credit-based flow control. Words and credits each spend a cycle on the wire.
module credits #(parameter BITS = 5, CAPACITY = 24) (
    input logic clk, offer, drain
);
  logic [BITS-1:0] available = CAPACITY, buffered = 0;
  logic            word_in_flight = 0, credit_in_flight = 0;

  wire send = offer && available != 0;
  wire take = drain && buffered != 0;

  always_ff @(posedge clk) begin
    available <= available - send + credit_in_flight;
    word_in_flight <= send;
    buffered <= buffered + word_in_flight - take;
    credit_in_flight <= take;
  end

  always_comb no_overrun: assert (buffered <= CAPACITY);
endmodule
