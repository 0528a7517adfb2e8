import { Instance } from "../worker/instance.js";
import { loadModule } from "../runtime/module.js";

export const HELP = `kstep: a model checker for Verilog, AIGER and BTOR2

Usage: kstep FILE.sby [TASK]... [OPTIONS]    check the tasks of a SymbiYosys project
       kstep FILE.sv... [OPTIONS]            check one Verilog design
       kstep -f FILES.f [OPTIONS]            the same, from a list with +incdir+ and +define+
       kstep MODEL [OPTIONS]                 check one model; - reads standard input
       kstep MODEL... --csv FILE [OPTIONS]   check many, and write a row for each

What to check:
  --property N|NAME|FILE:LINE   may be repeated; j0 is a justice property; default: all
  --first-failure      stop when an assertion fails
  --watch              check again whenever a file is saved
  --map FILE           Yosys's .aim or .ywa map, for the designer's names; may be repeated
  --hints FILE         an earlier --json result, or clauses to try; may be repeated

For Verilog, which needs the package @yowasp/yosys:
  --top NAME           default: the module with properties that no other instantiates
  -D, --define NAME[=VALUE]     may be repeated
  -G, --parameter NAME=VALUE    of the top module; may be repeated
  -I, --include DIR    may be repeated
  --reset EXPRESSION   holds in step 0, in which nothing is checked, as in '!rst_n'
  --clocking single|multiple    default: chosen from the design
  --only assertions|covers
  --model FILE         write the BTOR2 that is checked

How:
  --engine E           auto (default), ic3, paper, bmc or induction
  --workers N          default: what the machine suits; 0 uses the main thread
  --seed N
  --shortest           spend the time that is left on shortening traces
  --check-depth        check "no failure before step N" as a proof is checked
  --tune NAME=VALUE    may be repeated; --list-tuning prints the switches

Limits, which end in "unknown":
  --timeout SECONDS
  --max-depth N        search only the steps below N
  --max-queries N
  --max-memory MB

Output:
  -q, --quiet          print only what has not passed, and the last line
  --junit FILE         a JUnit report, with a test case for each property
  --json               print the result as JSON, and nothing else
  --packed             with --json: write shared traces and proofs once
  --witness FILE       a failure as an AIGER or BTOR2 witness
  --vcd FILE           a failure as a waveform
  --yw FILE            a failure as a Yosys witness
  --certificate FILE   a proof as a witness circuit: binary for .aig, otherwise ASCII.
                       For .smt2, a proof on terms as queries in SMT-LIB
                       With several properties, .b3 and the like go before the extension.
                       If all are safe, the certificate FILE itself covers them all.
  --help, --version

Exit status: 0 safe, 10 unsafe, 20 an unreachable cover, 30 unknown, 2 bad input or usage,
1 a fault in kstep. An .sby file gives 0 if each task has the status that it expects.
Ctrl-C prints and writes what has been found, and exits with 130.`;

export async function listTuning(): Promise<string> {
  const switches = new Instance(await loadModule(undefined)).core.tuningTable();
  const rows = switches.map(({ name, default: initial, min, max, description }) => {
    const isBoolean = min === 0 && max === 1;
    const setting = `${name}=${isBoolean ? String(initial === 1) : initial}`;
    return { setting, text: isBoolean ? description : `${description} (${min} to ${max})` };
  });
  const width = Math.max(...rows.map(({ setting }) => setting.length));
  return rows.map(({ setting, text }) => `${setting.padEnd(width)}  ${text}`).join("\n");
}
