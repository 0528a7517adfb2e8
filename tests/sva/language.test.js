/** What the table of verdicts leaves out. Each label says what to expect. */
import { test } from "node:test";
import { assertAsLabelled, checkSource } from "../verilog/support.js";

const DESIGNS = {
  "within, [= and case": `module top (input logic clk, a, b, input logic signed [1:0] s);
    logic [2:0] n = 0;
    always_ff @(posedge clk) n <= n + 3'd1;
    default clocking @(posedge clk); endclocking
    ok_within: assert property (n == 0 |-> (n == 2 ##1 n == 3) within (##3 1));
    bad_within: assert property (n == 0 |-> (n == 3 ##1 n == 4) within (##3 1));
    ok_goto: assert property (a[->1] |-> a);
    bad_trailing: assert property (a[=1] |-> a);
    ok_case: assert property (case (n) 0, 4: ##1 n[0]; 1: ##1 n == 2; default: n > 1; endcase);
    bad_default: assert property (case (n) 0: 1; default: n > 1; endcase);
    ok_first_item: assert property (case (n) 1: 1; 1, 2: n == 2; endcase);
    bad_signed_case: assert property (case (s) -1: 0; endcase);
    ok_if: assert property (if (n[0]) ##1 !n[0] else ##1 n[0]);
    reach_implication: cover property (n == 1 |=> n == 2);
    never_vacuous: cover property (n == 1 |=> n == 3);
  endmodule`,

  "let, dist and triggered": `module top (input logic clk, a, b, input logic [2:0] d);
    logic was = 0;
    always_ff @(posedge clk) was <= a;
    default clocking @(posedge clk); endclocking
    let both(x, y = b) = x && y;
    sequence pair; a ##1 b; endsequence
    assume property (d dist {0 := 1, [2:3] :/ 4});
    task complain; $error("no"); endtask
    bad_reported: assert property (a) else complain();
    ok_let: assert property (both(a) |=> was);
    ok_dist: assert property (d < 4 && d != 1);
    reach_dist: cover property (d == 3);
    ok_triggered: assert property (pair.triggered == (was && b));
    bad_triggered: assert property (b |-> pair.triggered);
  endmodule`,

  "local variables": `module top (input logic clk, go, input logic [3:0] d);
    typedef struct packed { logic [1:0] high, low; } pair_t;
    logic [3:0] d1 = 0, d2 = 0;
    always_ff @(posedge clk) {d2, d1} <= {d1, d};
    default clocking @(posedge clk); endclocking
    sequence later(local input logic [3:0] v, w, int n = 2); ##n d2 == v && v == w; endsequence
    sequence at_once(logic [3:0] v); ##2 d2 == v; endsequence
    sequence capture(into); (go, into = d); endsequence
    property initialized; logic [3:0] v = d; go |-> ##2 d2 == v; endproperty
    property counted; int k; (go, k = 0) ##1 (1, k++, k += 2)[*2] |-> k == 6; endproperty
    property parts; pair_t p; (go, p = 0, p[1:0] = d[3:2]) |=> p.low == d1[3:2] && p.high == 0; endproperty
    property passed; logic [3:0] v; capture(v) |=> d1 == v; endproperty
    property of_past; logic [3:0] v; ##1 (go, v = $past(d), $display(v)) |=> d2 == v; endproperty
    property held; logic [3:0] v; (go, v = d) |-> d == v until !go; endproperty
    ok_local_formal: assert property (go |-> later(d, .w(d)));
    bad_plain_formal: assert property (go |-> at_once(d));
    ok_initializer: assert property (initialized);
    ok_counted: assert property (counted);
    ok_parts: assert property (parts);
    ok_passed: assert property (passed);
    ok_past: assert property (of_past);
    bad_held: assert property (held);
  endmodule`,

  "an assumption with a local variable": `module top (input logic clk, go, input logic [1:0] d, q);
    default clocking @(posedge clk); endclocking
    property echoed; logic [1:0] v; (go, v = d) |-> ##[1:2] q == v; endproperty
    assume property (echoed);
    ok_each_attempt: assert property (go && d == 1 ##1 q != 1 |=> q == 1);
    bad_either_cycle: assert property (go && d == 1 |=> q == 1);
    reach_overlap: cover property (go && d == 1 ##1 go && d == 2 && q == 0);
  endmodule`,

  "sampled values": `module top (input logic clk, en, a, output logic port = 1);
    logic kept = 0, seen = 0, first = 1, late;
    initial late = 1;
    always_ff @(posedge clk) begin
      first <= 0;
      if (en) {seen, kept} <= {1'b1, a};
    end
    default clocking @(posedge clk); endclocking
    ok_gate: assert property (seen |-> $past(a, 1, en) == kept);
    ok_changed: assert property (##1 $changed(a) == ($rose(a) || $fell(a)));
    ok_nested: assert property (first |-> $past($past(first)) && !$past($rose(first)));
    ok_expression: assert property (first |-> $past(first + 2'd1) == 2);
    ok_port: assert property ($past(port));
    bad_not_declared: assert property ($past(late));
  endmodule`,

  "loops and clocking blocks": `module top (input logic clk, en, input logic [2:0] d);
    logic [2:0] q = 0, g = 0;
    always_ff @(posedge clk) begin
      q <= d;
      if (en) g <= d;
      for (int i = 0; i < 3; i++) ok_each: assert property (d[i] |=> q[i]);
    end
    default clocking @(posedge clk); endclocking
    clocking gated @(posedge clk iff en);
      property kept; d[0] |=> g[0]; endproperty
    endclocking
    ok_by_name: assert property (@gated d[0] |=> g[0]);
    ok_declared_inside: assert property (gated.kept);
    bad_default: assert property (d[0] |=> g[0]);
  endmodule`,

  "a default clocking by name, and a check once the nets have settled": `module top (input clk, en);
    clocking gated @(posedge clk iff en); endclocking
    default clocking gated;
    wire tied = 1;
    ok_named_default: assert property (en);
    initial begin #1ps; ok_settled: assert (tied); end
    initial begin #0; bad_settled: assert (en); end
  endmodule`,

  "the flow of clocks": `module top (input logic c, d, x);
    logic on_d = 0, on_c = 0;
    always_ff @(posedge d) on_d <= x;
    always_ff @(posedge c) on_c <= x;
    property carried; logic v; @(posedge d) (1, v = x) |=> on_d == v; endproperty
    property across; logic v; @(posedge c) (1, v = x) ##1 @(posedge d) 1 |-> v != x; endproperty
    property both; @(posedge c) (1 ##1 @(posedge d) 1) and (##1 on_c == $past(x)); endproperty
    ok_named_and: assert property (both);
    ok_flows_on: assert property (@(posedge c) 1 ##1 @(posedge d) x |=> on_d);
    bad_stops: assert property (@(posedge c) (1 ##1 @(posedge d) x) |=> on_d);
    ok_local: assert property (carried);
    bad_local: assert property (across);
    ok_past: assert property (@(posedge c) ##1 on_c == $past(x));
    ok_both_edges: assert property (@(edge c) c |=> !c);
    reach_together: cover property (@(posedge c) x ##0 @(posedge d) !x);
  endmodule`,

  "long delays": `module top (input logic clk, a, b);
    logic [999:0] line = 0;
    always_ff @(posedge clk) line <= {line[998:0], a};
    ok_thousand: assert property (@(posedge clk) a |-> ##1000 line[999]);
    reach_window: cover property (@(posedge clk) a ##[1:1000] b);
  endmodule`,
};

for (const [title, source] of Object.entries(DESIGNS))
  test(title, async () => assertAsLabelled(source, await checkSource(source)));
