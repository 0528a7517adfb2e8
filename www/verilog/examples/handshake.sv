// A request is answered within four cycles, unless the worker is stalled
// for too long. Mend it: leave WAIT when `!stall || waited == 1`.
module handshake (
  input  logic clk, rst_n, req, stall,
  output logic ack
);
  enum logic [1:0] {IDLE, WAIT, DONE} state;
  logic [1:0] waited;

  assign ack = state == DONE;

  always_ff @(posedge clk)
    if (!rst_n) begin
      state  <= IDLE;
      waited <= 0;
    end else begin
      waited <= state == WAIT ? waited + 1 : 0;
      case (state)
        IDLE: if (req) state <= WAIT;
        WAIT: if (!stall || waited == 3) state <= DONE;
        default: state <= IDLE;
      endcase
    end

  default clocking @(posedge clk); endclocking
  default disable iff (!rst_n);

  held:      assume property (req && !ack |=> req);
  answered:  assert property (req && state == IDLE |-> ##[1:4] ack);
  one_cycle: assert property (ack |=> !ack);
  asked_for: assert property (ack |-> $past(req));
  twice:     cover  property (ack ##3 ack);
endmodule
