// A pulse crosses to another clock, but a second one may overtake it.
// Add `&& !busy` to `send`.
module crossing (input clk_a, clk_b, pulse);
  logic       request = 0;
  logic [1:0] seen = 0, answer = 0;
  logic [1:0] sent = 0, received = 0;
  logic       last = 0;

  wire busy = request != answer[1];
  wire send = pulse;

  always_ff @(posedge clk_a) begin
    request <= request ^ send;
    sent    <= sent + send;
    answer  <= {answer[0], last};
  end

  always_ff @(posedge clk_b) begin
    seen     <= {seen[0], request};
    last     <= seen[1];
    received <= received + (seen[1] != last);
  end

  wire [1:0] in_flight = sent - received;
  always_comb begin
    none_lost: assert (in_flight <= 1);
    arrives:   cover (received == 1);
  end
endmodule
