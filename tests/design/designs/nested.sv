// What the flat designs lack: instances, a memory inside one, a range that starts above 0,
// registers that start at 1 or at nothing, and a clocked assertion without a label.
module store (
    input  logic       clk, write, address,
    input  logic [1:0] data,
    output logic [1:0] stored
);
  logic [1:0] mem [0:1];
  always_ff @(posedge clk) if (write) mem[address] <= data;
  assign stored = mem[address];
endmodule

module countdown (
    input  logic       clk, enable,
    output logic [2:0] left
);
  initial left = 5;
  always_ff @(posedge clk) if (enable && left != 0) left <= left - 3'd1;
  always_comb in_range: assert (left <= 5);
endmodule

module nested (
    input logic       clk, address,
    input logic [5:4] data
);
  logic [2:0] left;
  logic [1:0] stored, key;
  wire enable = stored == key && data == 2;

  store bank (.clk, .write(1'b0), .address, .data, .stored);
  countdown timer (.clk, .enable, .left);

  always_ff @(posedge clk) begin
    key <= {key[0], key[1]};
    assert (left != 1 || key != 1);
  end
endmodule
