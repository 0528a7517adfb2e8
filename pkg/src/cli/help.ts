import { Instance } from "../worker/instance.js";
import { loadModule } from "../runtime/module.js";

export const HELP = `kstep: a model checker for AIGER and BTOR2

Usage: kstep MODEL [OPTIONS]              check one model; - reads standard input
       kstep FILE.sv... [OPTIONS]         check one Verilog design
       kstep MODEL... --csv FILE [OPTIONS]  check many, and write a row for each

What to check:
  --property N|NAME    may be repeated; j0 is a justice property; default: all
  --map FILE           Yosys's .aim or .ywa map, for the designer's names; may be repeated
  --hints FILE         an earlier --json result, or clauses to try; may be repeated

For .v and .sv files, which need the package @yowasp/yosys:
  --top NAME           default: the module with properties that no other instantiates
  --define NAME[=VALUE]   may be repeated
  --parameter NAME=VALUE  of the top module; may be repeated
  --include DIR        may be repeated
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
  --json               print the result as JSON, and nothing else
  --packed             with --json: write shared traces and proofs once
  --witness FILE       a failure as an AIGER or BTOR2 witness
  --vcd FILE           a failure as a waveform
  --yw FILE            a failure as a Yosys witness
  --certificate FILE   a proof as a witness circuit: binary for .aig, otherwise ASCII
                       With several properties, .b3 and the like go before the extension.
                       If all are safe, the certificate FILE itself covers them all.
  --help, --version

Exit status: 0 safe, 10 unsafe, 20 an unreachable cover, 30 unknown, 2 bad input or usage,
1 a fault in kstep.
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
