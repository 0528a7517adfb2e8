/** Designs that a Verilog flow easily gets wrong. Each label says what its property should give. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAsLabelled, checkSource } from "./support.js";

const ONE_CLOCK = {
  "a label in a generate loop and in a procedural one": `
    module top(input [3:0] a);
      for (genvar i = 0; i < 4; i++) begin : g
        always @* ok_each: assert (a[i] == ((a >> i) & 1));
      end
      integer k;
      always @* for (k = 0; k < 2; k = k + 1) bad_each: assert (a[k]);
    endmodule`,
  "assertions that are constant, or the same": `
    module top(input a);
      always @* ok_true: assert (1);
      always @* bad_false: assert (0);
      always @* bad_twin: assert (a);
      always @* bad_other_twin: assert (a);
      always @* never_false: cover (0);
      ok_concurrent: assert property (a || !a);
    endmodule`,
  "initial assertions and assumptions": `
    module top(input clk, a);
      reg [1:0] n = 0; reg free;
      always @(posedge clk) begin n <= n + 1; free <= free; end
      initial assume (a);
      initial ok_first: assert (n == 0 && a);
      initial bad_free: assert (free);
      always @* bad_later: assert (a);
      always @* if ($initstate) ok_initstate: assert (n == 0);
    endmodule`,
  "$past, $stable, $rose, $anyconst and $anyseq": `
    module top(input clk, input [2:0] d);
      reg [1:0] age = 0; reg [2:0] q1, q2;
      (* anyconst *) reg [2:0] c; (* anyseq *) wire s; wire [2:0] k = $anyconst;
      always @(posedge clk) begin
        if (age < 2) age <= age + 1;
        q1 <= d; q2 <= q1;
        if (age == 2) ok_past: assert (q2 == $past(d, 2));
        bad_too_early: assert (q1 == $past(d));
        if (age > 0) ok_stable: assert ($stable(c) && $stable(k));
        if (age > 0) bad_stable: assert ($stable(s));
        bad_any: assert (c != 5);
        if (age > 0) reach_rose: cover ($rose(s));
      end
    endmodule`,
  "a register that is partly initialised, or written by two blocks": `
    module top(input clk);
      reg [3:0] r = 4'b1x0x; reg [5:2] s = 4'b0110; reg [0:2] up = 3'b100;
      always @(posedge clk) begin r <= r; s[3:2] <= s[3:2]; up <= up; end
      always @(posedge clk) s[5:4] <= s[5:4];
      always @* ok_known: assert (r[3] && !r[1] && s[4:3] == 3 && !s[5] && up[0] && !up[2]);
      always @* bad_unknown: assert (!r[2]);
    endmodule`,
  "undefined values": `
    module top(input [2:0] i, input [4:0] v, input [1:0] s);
      reg y, p;
      always @* case (s) 0: y = 0; 1: y = 0; default: y = 1'bx; endcase
      always @* (* parallel_case *) case (1'b1) s[0]: p = 0; s[1]: p = 1; default: p = 0; endcase
      always @* bad_x: assert (!y);
      always @* if (v == 0) bad_outside: assert (!v[i]);
      always @* if (i == 0) bad_by_zero: assert (v / i == 31);
      always @* if (s == 3) ok_first_item: assert (!p);
      always @* if (s != 3) ok_apart: assert (p == s[1]);
    endmodule`,
  "a default item without its colon, and an assertion as an item": `
    module top(input [1:0] s);
      localparam IDLE = 0; reg y;
      always @* case (s) IDLE: y = 0; 1: y = 0; default y = 1; endcase
      always @* bad_default: assert (!y);
      always @* ok_default: assert (y == s[1]);
    endmodule`,
  "memories: contents, bounds, byte enables and two ports": `
    module top(input clk, we, input [1:0] be, input [2:0] a, b, input [7:0] d);
      reg [7:0] rom [0:4]; reg [7:0] some [2:5]; reg [7:0] far [100:103]; reg [7:0] ram [0:7];
      integer i;
      initial begin
        for (i = 0; i < 5; i = i + 1) rom[i] = 3 * i;
        for (i = 0; i < 8; i = i + 1) ram[i] = 0;
        some[3] = 8'b1x; far[101] = 7;
      end
      reg [2:0] pa; reg [7:0] pd, old; reg [1:0] pbe = 0; reg both = 0;
      always @(posedge clk) begin
        if (be[0]) ram[a][3:0] <= d[3:0];
        if (be[1]) ram[a][7:4] <= d[7:4];
        if (we) ram[b] <= 8'h5a;
        if (a > 5 || a < 2) some[a] <= d;
        {pa, pd, old, pbe, both} <= {a, d, ram[a], be, we && a == b};
      end
      always @* begin
        if (a < 5) ok_rom: assert (rom[a] == 3 * a);
        if (a == 5) bad_past_the_end: assert (rom[a] == 0);
        if (a == 3) ok_some: assert (some[a][7:1] == 1);
        if (a == 3) bad_some_bit: assert (!some[a][0]);
        if (a == 4) bad_some_word: assert (some[a] == 0);
        if (a == 1) ok_far: assert (far[100 + a] == 7);
        if (pbe == 1 && !both) ok_half: assert (ram[pa] == {old[7:4], pd[3:0]});
        if (both) ok_last_wins: assert (ram[pa] == 8'h5a);
        bad_written: assert (ram[b] == 0);
      end
    endmodule`,
  "a latch": `
    module top(input clk, en, d);
      reg q, started = 0;
      always_latch if (en) q = d;
      always @* if (en) ok_open: assert (q == d);
      always @* bad_closed: assert (q == d);
      always @(posedge clk) begin started <= 1; if (started && !en) ok_holds: assert (q == $past(q)); end
    endmodule`,
  "asynchronous set, reset and load, and a property in such a block": `
    module top(input clk, rst, set, d, v);
      reg q, l, r = 0;
      always @(posedge clk, posedge rst, posedge set) if (rst) q <= 0; else if (set) q <= 1; else q <= d;
      always @(posedge clk, posedge rst) if (rst) l <= v; else l <= d;
      always @(posedge clk, posedge rst) if (rst) r <= 0; else begin r <= d; bad_inside: assert (!r); end
      always @* if (rst) ok_reset: assert (!q);
      always @(posedge clk) if (!$initstate && $rose(rst)) ok_loaded: assert (l == v);
      always @* if (rst) bad_follows: assert (l == v);
      always @(posedge clk) if (!$initstate && set && !rst && !$past(rst)) ok_set: assert (q);
      always @* if (set && !rst) bad_set_has_no_edge: assert (q);
    endmodule`,
  "inout ports and a tri-state bus": `
    module pad(input oe, d, inout p, output seen);
      assign p = oe ? d : 1'bz;
      assign seen = p;
    endmodule
    module top(input oa, ob, a, b, inout bus, inout outside);
      wire sa, sb;
      pad one(oa, a, bus, sa), two(ob, b, bus, sb);
      always @* if (oa && !ob) ok_heard: assert (sb == a);
      always @* if (!oa && !ob) bad_floating: assert (!bus);
      always @* if (oa && ob && a && !b) bad_fight: assert (bus);
      always @* bad_outside: assert (outside);
    endmodule`,
  "a word that feeds its own bits, and a shared loop counter": `
    module top(input clk, input [3:0] g);
      wire [3:0] b = g ^ (b >> 1);
      integer i; reg [3:0] x, y = 0;
      always @* for (i = 0; i < 4; i = i + 1) x[i] = ^(g >> i);
      always @(posedge clk) for (i = 0; i < 3; i = i + 1) y[i] <= g[i];
      always @* ok_gray: assert (b == x && !y[3]);
    endmodule`,
  "a shared loop counter, one of whose loops is under an if": `
    module top(input en, input [3:0] g);
      integer i; reg [3:0] x;
      always @* for (i = 0; i < 4; i = i + 1) x[i] = !g[i];
      always @* if (en) for (i = 0; i < 3; i = i + 1) ok_each: assert (x[i] != g[i]);
      always @* bad_last: assert (x[3]);
    endmodule`,
  "modules that synthesis would keep apart or empty": `
    (* keep_hierarchy *) module kept(input a); always @* bad_kept: assert (a); endmodule
    (* whitebox *) module white(input a); always @* bad_white: assert (a); endmodule
    module empty(output y); endmodule
    module top(input a);
      wire y; kept k(a); white w(a); empty e(y);
      always @* bad_empty: assert (!y);
    endmodule`,
  "properties in a task, a function and a macro": `
    \`define CHECK(x) assert (x)
    module top(input [1:0] a);
      task within_task(input x); bad_task: assert (x); endtask
      function id(input x); begin bad_function: assert (x); id = x; end endfunction
      reg y;
      always @* begin within_task(a[0]); y = id(a[1]); end
      always @* bad_macro: \`CHECK(a == 0);
    endmodule`,
  "packages, enums, structs and interfaces": `
    package p; typedef enum logic [1:0] {A, B, C} state; typedef struct packed { logic v; logic [1:0] n; } word; endpackage
    interface link; logic v; modport to(input v); endinterface
    module sink(link.to l); always @* bad_link: assert (l.v); endmodule
    module top(input clk, v);
      p::state s = p::A; p::word w;
      link l(); assign l.v = v; sink k(l);
      always_ff @(posedge clk) s <= s == p::A ? p::B : p::A;
      assign w = {v, 2'd2};
      always_comb ok_state: assert (s != p::C && w.n == 2 && w.v == v);
    endmodule`,
  "a falling clock, forwarded to an output": `
    module top(input clk, output out);
      reg [1:0] n = 0; assign out = clk;
      always @(negedge clk) begin n <= n + 1; bad_three: assert (n != 3); end
    endmodule`,
  "liveness that counts the step of its trigger, under conditional fairness": `
    module top(input clk, req, ack);
      reg once = 1;
      always @(posedge clk) begin
        once <= 0;
        if (req) assume property (s_eventually ack);
        if (once) ok_at_once: assert property (s_eventually once);
        if (req) ok_answered: assert property (s_eventually ack);
        bad_unasked: assert property (s_eventually ack);
      end
    endmodule`,
};

const SEVERAL_CLOCKS = {
  "both edges": `
    module top(input clk);
      reg [1:0] a = 0, b = 0;
      always @(posedge clk) a <= a + 1;
      always @(negedge clk) b <= a;
      always @* bad_same: assert (a == b);
      always @(posedge clk) ok_same: assert (a == b);
    endmodule`,
  "a divided clock": `
    module top(input clk);
      reg half = 0; reg [2:0] fast = 0; reg [1:0] slow = 0;
      always @(posedge clk) begin half <= !half; fast <= fast + 1; end
      always @(negedge half) slow <= slow + 1;
      always @* ok_half: assert (slow == fast[2:1]);
      always @* reach_three: cover (slow == 3);
    endmodule`,
  "a gated clock": `
    module top(input clk, en);
      reg open; always_latch if (!clk) open = en;
      wire gated = clk && open;
      reg [1:0] a = 0, b = 0;
      always @(posedge gated) a <= a + 1;
      always @(posedge clk) if (en) b <= b + 1;
      always @* ok_same: assert (a == b);
      always @* bad_moves: assert (a == 0);
    endmodule`,
  "the only clock is gated": `
    module top(input clk, en);
      wire gated = clk && en; reg q = 0;
      always @(posedge gated) q <= 1;
      always @* assume (!en);
      always @* never_ticks: cover (q);
    endmodule`,
  "two bits of one port": `
    module top(input [1:0] clk);
      reg a = 0, b = 0;
      always @(posedge clk[0]) a <= !a;
      always @(posedge clk[1]) b <= !b;
      always @* bad_same: assert (a == b);
    endmodule`,
  "a second clock that only a property has": `
    module top(input clk, other);
      reg a = 0, started = 0;
      always @(posedge clk) a <= !a;
      always @(posedge other) begin started <= 1; if (started) bad_toggles: assert (a != $past(a)); end
    endmodule`,
  "a memory between two clocks": `
    module top(input wclk, rclk, input [1:0] a, input [3:0] d);
      reg [3:0] m [0:3]; reg [3:0] last = 0, q = 0; reg [1:0] at = 0; reg written = 0;
      always @(posedge wclk) begin m[a] <= d; {written, at, last} <= {1'b1, a, d}; end
      always @(posedge rclk) q <= m[at];
      always @* if (written) ok_written: assert (m[at] == last);
      always @* if (written) bad_read: assert (q == last);
    endmodule`,
  "an asynchronous reset beside two clocks": `
    module top(input a, b, rst_n);
      reg p = 0, q = 0;
      always @(posedge a or negedge rst_n) if (!rst_n) p <= 0; else p <= 1;
      always @(posedge b or negedge rst_n) if (!rst_n) q <= 0; else q <= p;
      always @* ok_order: assert (p || !q);
      always @* if (!rst_n) ok_reset: assert (!p);
      always @* reach_both: cover (q);
    endmodule`,
  "the global clock": `
    module top(input clk);
      reg last = 1; reg [1:0] n = 0, edges = 0;
      always @(posedge clk) n <= n + 1;
      always @($global_clock) begin last <= clk; edges <= edges + (clk && !last); end
      always @* ok_counted: assert (n == 2'(edges + (clk && !last)));
    endmodule`,
};

for (const [model, designs] of Object.entries({ single: ONE_CLOCK, multiple: SEVERAL_CLOCKS })) {
  for (const [title, source] of Object.entries(designs)) {
    test(title, async () => {
      const result = await checkSource(source);
      assertAsLabelled(source, result);
      assert.equal(result.clocking.model, model);
      assert.deepEqual(result.skipped, []);
    });
  }
}
