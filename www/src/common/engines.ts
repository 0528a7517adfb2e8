import type { Engine, Solver } from "kstep";

export const ENGINES: readonly Engine[] = ["auto", "ic3", "paper", "bmc", "induction"];

export const ENGINE_NAMES: Record<Engine | Solver, string> = {
  auto: "Automatic",
  ic3: "IC3",
  paper: "IC3 as in the paper",
  bmc: "BMC",
  induction: "k-induction",
  simulation: "simulation",
  hints: "an earlier trace",
};

export const ENGINE_OPTIONS = ENGINES.map((engine) => [engine, ENGINE_NAMES[engine]] as const);
