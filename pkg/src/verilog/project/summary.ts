/** Why a task has its status, in words. */
import { withCovers } from "../../design/select.js";
import { plural, REASONS } from "../../message.js";
import type { PropertyResult } from "../../result.js";
import { lengthOf } from "../../shared/traces.js";
import { findDeadEnd, statusOfProperty, type Status, type Task } from "../../task/task.js";
import type { VerilogResult } from "../types.js";

export interface Findings {
  result: VerilogResult;
  /** What a search without the depth found, after a pass of `mode bmc`. */
  beyond?: VerilogResult | undefined;
}

export function summarize(status: Status, task: Task, findings: Findings): string {
  const { result } = findings;
  const having = (wanted: Status, list: PropertyResult[]) =>
    list.filter((property) => statusOfProperty(property, task) === wanted);
  if (status === "pass") return describePass(task, findings);
  if (status === "error") return findDeadEnd(result.warnings, task)?.message ?? "";
  if (status === "unknown") return describeUnknown(having(status, withCovers(result)), result);
  const failed = having(status, result.properties).length;
  if (failed > 0)
    return `${failed} of ${plural(result.properties.length, "assertion")} ${failed === 1 ? "fails" : "fail"}`;
  const missed = having(status, result.covers);
  const never = missed.every(({ verdict }) => verdict === "safe") ? ", nor ever" : "";
  return `${missed.length} of ${plural(result.covers.length, "cover")} ${isOrAre(missed.length)} not reached to depth ${task.depth ?? 0}${never}`;
}

const isOrAre = (count: number) => (count === 1 ? "is" : "are");

function describePass({ mode, depth = 0 }: Task, { result, beyond = result }: Findings): string {
  const { covers, properties } = beyond;
  if (mode === "cover")
    return `${plural(covers.length, "cover")} ${isOrAre(covers.length)} reached to depth ${depth}`;
  if (mode !== "bmc")
    return `${plural(properties.length, "assertion")} ${isOrAre(properties.length)} proved`;
  const passes = `the design passes to depth ${depth}`;
  const earliest = properties.reduce(
    (least, each) => (each.verdict === "unsafe" ? Math.min(least, lengthOf(each.trace)) : least),
    Infinity,
  );
  if (earliest < Infinity) return `${passes}, but fails at depth ${earliest}`;
  if (beyond.verdict === "safe") return `${passes}, and is proved for ever`;
  const proved = result.properties.filter(({ verdict }) => verdict === "safe").length;
  if (proved === 0) return passes;
  return `${passes}, and ${proved} of ${properties.length} assertions ${isOrAre(proved)} proved for ever`;
}

function describeUnknown(open: PropertyResult[], result: VerilogResult): string {
  const undecided = open.filter((property) => property.verdict === "unknown");
  const [first] = undecided;
  if (first === undefined) return result.warnings[0]?.message.replace(/\.$/, "") ?? "";
  const total = plural(withCovers(result).length, result.covers.length > 0 ? "cover" : "assertion");
  const cleared = undecided.reduce((least, { safeDepth }) => Math.min(least, safeDepth), Infinity);
  const depth = cleared > 0 ? ` beyond depth ${cleared}` : "";
  return `${REASONS[first.reason]}, with ${undecided.length} of ${total} undecided${depth}`;
}
