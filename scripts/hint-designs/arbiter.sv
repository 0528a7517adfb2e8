// A round-robin arbiter, which must serve a client that keeps asking within one round.
module arbiter #(parameter CLIENTS = 16) (
    input logic               clk,
    input logic [CLIENTS-1:0] request
);
  logic [CLIENTS-1:0] turn = 1, grant = 0;
  logic [7:0]         waited = 0;

  always_ff @(posedge clk) begin
    turn <= {turn[CLIENTS-2:0], turn[CLIENTS-1]};
    grant <= turn & request;
    waited <= request[0] && !grant[0] ? waited + 8'd1 : 8'd0;
  end

  always_comb begin
    one_grant: assert ((grant & (grant - 1'b1)) == 0);
    served_soon: assert (waited <= CLIENTS + 1);
  end
endmodule
