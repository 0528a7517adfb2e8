`include "bus.svh"

// Registers `ready` without losing a word. Try WIDTH=32 under Defines.
module skid_buffer (
  input               clk,
  input               in_valid, out_ready,
  input  [`WIDTH-1:0] in_data,
  output              in_ready, out_valid,
  output [`WIDTH-1:0] out_data
);
  logic held = 0;
  logic [`WIDTH-1:0] word;

  assign in_ready  = !held;
  assign out_valid = held || in_valid;
  assign out_data  = held ? word : in_data;

  always_ff @(posedge clk) begin
    held <= out_valid && !out_ready;
    if (!held) word <= in_data;
  end

  stream_rules #(1) source (clk, in_valid, in_ready, in_data);
  stream_rules #(0) sink (clk, out_valid, out_ready, out_data);

  logic [1:0] inside_now = 0;
  always_ff @(posedge clk)
    inside_now <= inside_now + (in_valid && in_ready)
                             - (out_valid && out_ready);
  always_comb begin
    none_lost: assert (inside_now == held);
    skids:     cover (held && out_ready);
  end
endmodule
