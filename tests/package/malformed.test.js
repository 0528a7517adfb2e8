/** Broken files end quickly, in little memory, with their cause. */
import assert from "node:assert/strict";
import { existsSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { COMMAND, modelPath, readTable, runNode, temporaryFolder } from "./support.js";

/** Processor time stands in for the clock's, which depends on what else the machine is doing. */
const MEASURE = `data:text/javascript,process.on("exit", () => console.log(JSON.stringify(process.resourceUsage())))`;

function assertRefused(path, cause, { seconds, megabytes }) {
  // By its name, the command would take a Verilog file for a design.
  const input = path.endsWith(".v") ? readFileSync(path) : undefined;
  const args = ["--import", MEASURE, COMMAND, input ? "-" : path];
  const { status, stdout, stderr } = runNode(args, { input });
  assert.equal(status, 2, stderr);
  assert.match(stderr.replace(path, ""), cause);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stdout);
  assert.ok(userCPUTime + systemCPUTime < seconds * 1e6, stdout);
  assert.ok(maxRSS < megabytes * 1024, stdout);
}

/** The table's wording is not the message's, so these are the words that carry each cause. */
const KEY_WORDS = {
  "empty.aag": /empty/,
  "header_too_short.aag": /header.*five/,
  "header_billions_no_body.aag": /header promises/,
  "header_billions_no_body.aig": /header promises/,
  "number_overflows.aag": /(?=.*line 3).*too large/,
  "literal_out_of_range.aag": /(?=.*line 3).*18.*maximum variable/,
  "undefined_literal.aag": /literal 4.*never defined/,
  "redefined_literal.aag": /(?=.*line 5).*literal 4.*again/,
  "odd_gate_lhs.aag": /(?=.*line 5).*odd.*7/,
  "combinational_cycle.aag": /4 and 6.*combinational cycle/,
  "cyclic_reset.aag": /reset.*2 and 4.*cycle/,
  "symbol_index_out_of_range.aag": /(?=.*line 4).*input.*does not exist/,
  "truncated_binary.aig": /ends before/,
  "binary_crlf_converted.aig": /CRLF/,
  "truncated_gzip.aig.gz": /gzip data ends early/,
  "verilog_source.v": /Verilog/,
  "git_lfs_pointer.aig": /Git LFS/,
  "html_error_page.aig": /HTML/,
};

for (const { file, cause } of readTable("malformed")) {
  test(`${file}: ${cause}`, () => {
    assertRefused(modelPath(`malformed/${file}`), KEY_WORDS[file], { seconds: 2, megabytes: 200 });
  });
}

test("a small gzip file that unpacks past the limit", (context) => {
  const path = join(temporaryFolder(context), "bomb.aag.gz");
  // Gzip members add up, so a gigabyte need not be packed to make one.
  const blanks = gzipSync(Buffer.alloc(2 ** 22, " "));
  writeFileSync(path, Buffer.concat([gzipSync("aag 0 0 0 0 0"), ...Array(256).fill(blanks)]));
  assertRefused(path, /gzip.*256 MB/, { seconds: 10, megabytes: 512 });
});

test("a file past the limit is not even read", (context) => {
  const path = join(temporaryFolder(context), "huge.aig");
  writeFileSync(path, "aig ");
  truncateSync(path, 257 * 2 ** 20);
  assertRefused(path, /256 MB/, { seconds: 2, megabytes: 200 });
});

test("a file without an end", { skip: !existsSync("/dev/zero") && "there is no /dev/zero" }, () => {
  assertRefused("/dev/zero", /256 MB/, { seconds: 10, megabytes: 512 });
});
