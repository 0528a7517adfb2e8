/** `--junit`: Ant's JUnit XML, with a suite for each model or task and a case for each property. */
import { withCovers } from "../design/select.js";
import type { PropertyResult, Result } from "../result.js";
import { labelOf } from "../selection.js";
import { statusOfProperty } from "../task/task.js";
import type { TaskResult } from "../verilog/project/types.js";
import type { AssertionResult, Statement, VerilogResult } from "../verilog/types.js";
import { describeStatement } from "./design-report.js";
import { quoteStatement, tabulate } from "./failure.js";
import { describeProperty, describeWarning } from "./summary.js";
import { printable, textOf } from "./terminal.js";

export interface Suite {
  name: string;
  result?: Result | undefined;
  task?: TaskResult;
  /** Why there is no result. */
  error?: string[];
}

interface Case {
  name: string;
  /** Absent for a pass. */
  problem?: { tag: "failure" | "error" | "skipped"; type: string; lines: string[] };
}

/** Later failures get no table, since each costs a reading of its trace. */
const MAX_TABLES = 100;

export function toJunit(suites: readonly Suite[]): string {
  const timestamp = new Date().toISOString().slice(0, "2000-01-01T00:00:00".length);
  const body = suites.flatMap((suite, id) => {
    const { name, result } = suite;
    const cases = casesOf(suite);
    const count = (tag: string) => cases.filter(({ problem }) => problem?.tag === tag).length;
    const head = {
      name,
      package: "kstep",
      id,
      timestamp,
      hostname: "localhost",
      tests: cases.length,
      failures: count("failure"),
      errors: count("error"),
      skipped: count("skipped"),
      time: ((result?.stats.elapsedMs ?? 0) / 1000).toFixed(3),
    };
    return [
      `  <testsuite${attributes(head)}>`,
      "    <properties/>",
      ...cases.map((each) => `    ${spellCase(each, name)}`),
      `    <system-out>${escape(suite.task?.summary ?? "")}</system-out>`,
      `    <system-err>${(result?.warnings ?? []).map(describeWarning).map(escape).join("\n")}</system-err>`,
      "  </testsuite>",
    ];
  });
  const declaration = '<?xml version="1.0" encoding="UTF-8"?>';
  return [declaration, "<testsuites>", ...body, "</testsuites>", ""].join("\n");
}

function casesOf(suite: Suite): Case[] {
  const { result, task, error } = suite;
  const counts = new Map<string, number>();
  let tables = 0;
  const cases = (result ? withCovers(result) : []).map((property): Case => {
    const name = nameOf(property);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    const problem = problemOf(property, suite);
    if (
      problem &&
      property.verdict === "unsafe" &&
      result &&
      isDesign(result) &&
      tables++ < MAX_TABLES
    )
      problem.lines.push(...tabulate(result, property as AssertionResult).map(textOf));
    return { name: count > 1 ? `${name} #${count}` : name, problem };
  });
  // A report must not be green where the command has failed for a reason that no property gives.
  const isRed = cases.some(({ problem }) => problem && problem.tag !== "skipped");
  if (isRed || (task ? task.isExpected : cases.length > 0)) return cases;
  const lines =
    error ?? (task ? describeTask(task) : (result?.warnings.map(describeWarning) ?? []));
  return [
    ...cases,
    { name: "(status)", problem: { tag: "error", type: task?.status ?? "error", lines } },
  ];
}

function describeTask({ status, summary, error }: TaskResult): string[] {
  const place = error?.file === undefined ? "" : `${error.file}:${error.line ?? 1}: `;
  return [error ? place + error.message : `${status}, which is not expected: ${summary}`];
}

const isDesign = (result: Result): result is VerilogResult => "top" in result;

/** Lines and indices change with an edit elsewhere. A label and the statement's text do not. */
function nameOf(property: PropertyResult & Partial<Omit<Statement, "source">>): string {
  const { name, instance, text } = property;
  const statement = text && [instance, text].filter(Boolean).join(": ");
  return (name ?? statement ?? labelOf(property)).replace(/\s+/g, " ").trim();
}

function problemOf(property: PropertyResult, { result, task }: Suite): Case["problem"] {
  const status = statusOfProperty(property, task ?? {});
  if (status === "pass" && task?.status !== "error") return undefined;
  const statement = property as AssertionResult;
  const lines =
    result && isDesign(result)
      ? [textOf(describeStatement(statement)), ...quoteStatement(statement)]
      : [describeProperty(property)];
  const isLeftOver =
    property.verdict === "unknown" &&
    property.reason === "stopped" &&
    (task?.status === "fail" || result?.verdict === "unsafe");
  if (task?.isExpected || isLeftOver || status === "pass")
    return { tag: "skipped", type: status, lines };
  if (status === "unknown") return { tag: "error", type: status, lines };
  return { tag: "failure", type: "outcome" in property ? "cover" : "assertion", lines };
}

function spellCase({ name, problem }: Case, classname: string): string {
  const head = `<testcase${attributes({ name, classname, time: 0 })}`;
  if (problem === undefined) return `${head}/>`;
  const { tag, type, lines } = problem;
  const message = lines[0] ?? "";
  const details =
    tag === "skipped"
      ? `<skipped${attributes({ message })}/>`
      : `<${tag}${attributes({ type, message })}>${lines.map(escape).join("\n")}</${tag}>`;
  return `${head}>${details}</testcase>`;
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escape(String(value))}"`)
    .join("");
}

/** XML cannot hold controls or the last two code points of a plane, even as references. */
function escape(text: string): string {
  return printable(text)
    .replace(/[\uFFFE\uFFFF]/g, "\uFFFD")
    .replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}
