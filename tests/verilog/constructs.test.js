/** Modern SystemVerilog, by IEEE 1800. Each label says what its property should give. */
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAsLabelled, checkSource } from "./support.js";

const DESIGNS = {
  "a cast extends a sign, and an unsigned expression does not": `
    package p; typedef logic [11:0] wide; endpackage
    module same(input signed [3:0] s, input [11:0] w, output signed [3:0] y); assign y = s; always_comb ok_in: assert (w[11] == s[3]); endmodule
    module top(input signed [3:0] s, input p::wide u);
      import p::*;
      wire wide assigned = s, out; same one(s, s, out);
      struct packed { logic [5:0] high, low; } whole, parts; assign whole = s, parts = '{s, s};
      function automatic wide through(input wide w, input signed [3:0] v); return &w ? v : 4'sd0; endfunction
      always_comb if (s == -1 && u == 0) begin
        ok_cast: assert (u + wide'(s) == 12'hfff);
        ok_package: assert ((u | p::wide'(s)) == 12'hfff);
        ok_type_of: assert ((u | type(u)'(s)) == 12'hfff);
        ok_size: assert ((u | 12'(s)) == 12'hfff);
        ok_operand: assert ((u | s) == 12'h00f);
        ok_assigned: assert (assigned == 12'hfff);
        ok_others: assert (out == 12'hfff && whole == 12'hfff && parts == 12'hfff && through(s, s) == 12'hfff);
        ok_sign: assert (unsigned'(s) > 0 && signed'(u[3:0] - 4'd1) < 0);
      end
    endmodule`,
  "type parameters, handed down and in an interface": `
    interface lane #(type T = logic); T data; modport in(input data); endinterface
    module inner #(type T = logic, type U = T) (input U a, output T y); assign y = a; endmodule
    module outer #(type T = logic) (lane.in l, output T y); inner #(.T(T)) u(l.data, y); endmodule
    module top(input [7:0] a);
      typedef struct packed { logic [2:0] high; logic signed [4:0] low; } pair;
      lane #(pair) first(); lane #(logic [1:0]) second();
      assign first.data = a, second.data = a[1:0];
      pair y; wire [1:0] z;
      outer #(pair) wide(first, y);
      outer #(logic [1:0]) narrow(second, z);
      always_comb ok_through: assert (y == a && z == a[1:0] && (y.low < 0) == a[4]);
      always_comb bad_high: assert (first.data.high != 7);
    endmodule`,
  "bind, to a module, to one instance and from a module of its own": `
    module leaf #(N = 0) (input [1:0] a); wire [1:0] inside_ = a | N; endmodule
    module some(input [1:0] v); always_comb ok_everywhere: assert (v != 0); endmodule
    module one(input [1:0] v); always_comb bad_in_one: assert (v == 3); endmodule
    module other(input [1:0] v); always_comb ok_in_other: assert (v == 3); endmodule
    module top(input [1:0] a); leaf #(1) u(a); leaf #(3) w(a); endmodule
    bind leaf some s(.v(inside_));
    bind top.u one o(.v(inside_));
    module binds; bind leaf: top.w other o(.v(inside_)); endmodule`,
  "assignment patterns, streams and sets": `
    module top(input [7:0] a, input [2:0] k);
      typedef struct packed { logic [3:0] high; logic [1:0][1:0] low; } pair;
      typedef struct { pair p; logic [2:0] list [2]; int count; } record;
      typedef logic [7:0] byte_t;
      localparam logic [2:0] PRIMES [4] = '{2, 3, 5, 7};
      record r, ones; logic [3:0] x, y; logic [2:0] list [1:3];
      assign r = '{p: '{high: a[3:0], default: k[1:0]}, int: a, default: k};
      assign ones = '{count: k, default: '1};
      assign list = '{2: k, default: 0};
      always_comb {<<2{x, y}} = a;
      always_comb begin
        ok_pattern: assert (r.p == {a[3:0], {2{k[1:0]}}} && r.list[1] == k && r.count == a);
        ok_ones: assert (ones.p == 255 && ones.list[0] == 7 && list[2] == k && list[3] == 0);
        ok_reversed: assert (byte_t'({<<{a}}) == {a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7]});
        ok_slices: assert (byte_t'({<<3{a}}) == {a[2:0], a[5:3], a[7:6]});
        ok_unpacked: assert ({x, y} == {a[1:0], a[3:2], a[5:4], a[7:6]});
        ok_inside: assert ((k inside {[2:3], 3'b1?1}) == (k inside {PRIMES}));
        ok_open: assert ((k inside {[6:$]}) == (k > 5) && (k ==? 3'b1xx) == k[2]);
        ok_table: assert (k > 3 || PRIMES[k] > k);
        bad_past_the_table: assert (PRIMES[k] != 0);
        ok_sum: assert (list.sum() == k && list.or() == k);
      end
    endmodule`,
  "break, continue, return, disable and loops with open bounds": `
    module top(input [5:0] v, input [2:0] n);
      function automatic int first(input [5:0] bits);
        foreach (bits[i]) begin if (!bits[i]) continue; return i; end
        return -1;
      endfunction
      function automatic int depth(input [5:0] bits, input int left);
        return left == 0 || bits == 0 ? 0 : 1 + depth(bits >> 1, left - 1);
      endfunction
      task automatic split(input [5:0] all, output [2:0] high, inout [2:0] low); high = all[5:3]; low ^= all[2:0]; endtask
      logic [3:0] lowest, rounds, length; logic [5:0] rest; logic [2:0] high, low;
      always_comb begin
        lowest = 9; for (int i = 0; i < 6; i++) if (v[i]) begin lowest = i; break; end
        rounds = 0; repeat (n) rounds++;
        length = 0; rest = v;
        begin : counting forever begin if (rest == 0) disable counting; rest >>= 1; length++; end end
        low = n; split(v, high, low);
      end
      always_comb begin
        ok_break: assert (v == 0 ? lowest == 9 : (v & -v) == 1 << lowest);
        ok_repeat: assert (rounds == n);
        ok_return: assert (first(v) + 1 == length && depth(v, 6) == length && length == $clog2(v + 1));
        ok_outputs: assert ({high, low ^ n} == v);
      end
    endmodule`,
  "enums, unions and arrays of instances": `
    module inverter(input a, output y); assign y = !a; endmodule
    module top(input clk, input [3:0] a);
      typedef enum logic [2:0] { A = 1, B = 4, C = 6 } kind;
      union packed { logic [3:0] bits; struct packed { logic top; kind k; } parts; } u;
      kind k = A, seen = A; wire [3:0] y; wire [0:3] z;
      inverter down [3:0] (a, y); inverter up [0:3] (a, z);
      assign u.bits = a;
      always_ff @(posedge clk) begin k <= k.next(); void'($cast(seen, a)); end
      always_comb begin
        ok_member: assert (k inside {A, B, C} && seen inside {A, B, C} && k.prev() != k);
        reach_last: cover (k == C && seen == B);
        ok_union: assert (u.parts.top == a[3] && u.parts.k == a[2:0]);
        ok_array: assert (y == ~a && z == y && down[0].a == a[0] && up[0].a == a[3]);
      end
    endmodule`,
  "x and z where the design asks for them": `
    module top(input clk, load, drive, input [2:0] i, input [3:0] d);
      reg [3:0] q; reg loaded = 0; reg [3:0] m [0:3]; bit [3:0] two [4] = '{default: 5};
      wire bus = drive ? d[0] : 1'bz; tri1 pulled = drive ? 1'b0 : 1'bz; wand both = d[0]; assign both = d[1];
      always @(posedge clk) if (load) begin q <= d; m[i[1:0]] <= d; loaded <= 1; end
      always @* begin
        ok_input: assert (!$isunknown(d));
        bad_register: assert (!$isunknown(q));
        if (loaded) ok_loaded: assert (!$isunknown(q + 1) && ^q !== 1'bx);
        ok_masked: assert (!$isunknown(q & {4{loaded}}));
        ok_outside: assert ($isunknown(d[i]) == (i > 3));
        if (loaded) bad_memory: assert (!$isunknown(m[i[1:0]]));
        ok_floats: assert ((bus === 1'bz) == !drive && pulled == !drive && both == &d[1:0]);
        ok_two_states: assert (two[i] == (i > 3 ? 0 : 5));
      end
    endmodule`,
  "what a block sees at the edge of its reset, and of its clock": `
    module top(input clk, rst, d, en);
      reg busy = 0, level = 1, gated = 0, kept = 0;
      always @(posedge clk or posedge rst)
        if (rst) begin bad_before: assert (!busy); busy <= 0; end else begin busy <= d; kept <= 1; end
      always @(posedge clk) level <= clk;
      always @(posedge clk iff en) gated <= 1;
      always @* ok_level: assert (level);
      always @(posedge clk) if (!$initstate && $rose(gated)) ok_gated: assert ($past(en));
      always @* if (rst) reach_kept: cover (kept);
    endmodule`,
  "a latch written with ?:, and a block whose list is incomplete": `
    module top(input en, d, mask);
      reg q, y, whole;
      always_latch q = en ? d : q;
      always @(d) y = d & mask;
      always @(d or mask) whole = d & mask;
      always @* begin
        if (en) ok_open: assert (q == d);
        bad_stale: assert (y == (d & mask));
        ok_either_way: assert (d || !y);
        ok_listed: assert (whole == (d & mask));
      end
    endmodule`,
  "macros with defaults, pasting and quoting": `
    \`define JOIN(a, b) a\`\`_\`\`b
    \`define TEXT(x) \`"x \`\\\`"x\`\\\`"\`"
    \`define WIDTH 4
    \`define IS(value, wanted = \`WIDTH'd3, unused =) ((value) == wanted) // A comment.
    \`define CALL(macro, x) \`macro(x)
    module top(input [3:0] \`JOIN(in, put));
      always @* if (in_put == 3) ok_default: assert (\`IS(in_put) && \`IS({in_put[1:0], 1'b0}, 6) && \`CALL(IS, in_put));
      always @* ok_text: assert (\`TEXT(a+b) == "a+b \\"a+b\\"" && \`__LINE__ == 9);
    endmodule`,
  "Yosys's dialect, and what else it lets pass": `
    module part #(parameter A = 1, , parameter B = 2) (input [3:0] a, output y,); always @* y = a[0:1] == B; endmodule
    module top(input clk, input [3:0] type, ref);
      rand const reg [1:0] c; rand reg s; reg [1:0] k = $anyconst; wire [3:0] n = $anyseq(2); wire y;
      localparam N = 1, P = N < 2 ? 1 : {{(N - 2){1'b1}}, 1'b0};
      part local(.a(type), .y(y),);
      ok_item: assert (y == (type[1:0] == 2) && n < 4 && P == 1);
      restrict (ref != 0);
      always @(posedge clk) if (!$initstate) begin
        ok_constant: assert ($stable(c) && $stable(k) && ref != 0);
        bad_free: assert ($stable(s));
        reach_any: cover (c == 3 && k == 2 && n == 3);
      end
    endmodule`,
  "a memory behind a modport, and one that two blocks write at once": `
    interface store; logic [7:0] m [0:3]; modport reader(input m); endinterface
    module user(store.reader s, input [1:0] a); always @* bad_written: assert (s.m[a] == 0); endmodule
    module top(input clk, input [1:0] a, b);
      store s(); user u(s, a);
      reg [1:0] m [0:3], at; reg same = 0;
      initial foreach (s.m[k]) s.m[k] = 0;
      always @(posedge clk) begin s.m[a] <= 1; m[a] <= 1; same <= a == b; at <= a; end
      always @(posedge clk) m[b] <= 2;
      always @* if (same) begin
        bad_first: assert (m[at] == 1);
        bad_second: assert (m[at] == 2);
        ok_either: assert (m[at] inside {1, 2});
      end
    endmodule`,
  "constants that are wide, have wildcards or are structs": `
    module top(input [3:0] a, input [299:0] w);
      localparam [299:0] WIDE = {10{30'h2abcdef1}};
      typedef struct { int f0; logic [3:0] f1 [2]; } record;
      localparam record ONE = '{f0: -3, f1: '{1, 2}}, BOTH [2] = '{ONE, ONE};
      record r; assign r = BOTH[a[0]];
      always @* begin
        casez (a) 4'b0z10: ok_wildcard: assert (a == 2 || a == 6); endcase
        if (w == WIDE) ok_wide: assert (w[299:270] == 30'h2abcdef1 && w[149:120] == 30'h2abcdef1);
        ok_record: assert (r.f0 == -3 && r.f1[1] == 2);
      end
    endmodule`,
  "a long chain of else if": `
    module top(input [7:0] k);
      reg [7:0] y;
      always @* ${Array.from({ length: 40 }, (_, at) => `if (k <= ${at}) y = ${at};`).join(" else ")}
        else if (k[7]) begin y = 0; bad_in_chain: assert (k[0]); end else y = 99;
      always @* ok_first: assert (y == (k < 40 ? k : k[7] ? 0 : 99));
    endmodule`,
  "a fault in a branch that a constant rules out": `
    module top(input [3:0] a);
      for (genvar i = 0; i < 4; i++) begin
        reg y;
        always @* begin y = 0; if (i < 3) y = |a[3:i+1]; ok_beside: assert (y == |(a >> i + 1)); end
      end
    endmodule`,
};

for (const [title, source] of Object.entries(DESIGNS)) {
  test(title, async () => {
    const result = await checkSource(source, { workers: 0 });
    assertAsLabelled(source, result);
    assert.deepEqual([result.clocking.model, result.skipped], ["single", []]);
  });
}
