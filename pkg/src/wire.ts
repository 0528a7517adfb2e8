// Written by `cargo test` from src/wire.

export type Abstraction = {
/**
 * Every array keeps all its cells.
 */
expanded: boolean, cells: Array<Cell>, };

/**
 * Who does a piece of work.
 */
export type Actor = "ic3" | "paper" | "bmc" | "induction" | "simulation" | "hints" | "simplify" | "evidence";

export type ActorStats = { engine: Actor, queries: number, work: number, depth: number, };

/**
 * An index that stays the same in all steps. Each large array that it fits keeps that cell.
 */
export type Cell = { "at": number } | { "prophecy": { site: number, delay: number, } };

/**
 * The condition under which some properties apply. They hold vacuously if it never does.
 */
export type Condition = {
/**
 * The id of a line of one bit in a BTOR2 model.
 */
node: number,
/**
 * The properties, all of one kind. For justice, the condition counts in fair runs without end.
 */
properties: Array<Label>, };

/**
 * Why a model could not be read or checked.
 */
export type CoreError = { code: ErrorCode, message: string,
/**
 * Counted from 1.
 */
line?: number,
/**
 * In bytes, counted from 0.
 */
offset?: number, };

export type Description = {
/**
 * Inputs, latches, outputs, bad states, constraints. Names are the symbol table's.
 */
signals: Array<Signal>,
/**
 * Bad states or outputs, then justice properties. May be empty.
 */
properties: Array<NamedProperty>, gates: number, words?: Array<Word>, warnings: Array<Warning>, };

/**
 * The algorithm that decides a property.
 */
export type Engine = "auto" | "ic3" | "paper" | "bmc" | "induction";

/**
 * The kind of an [`Error`].
 */
export type ErrorCode = "not-aiger" | "malformed" | "too-large" | "no-property" | "bad-option" | "bad-evidence" | "internal";

export type Event = {
/**
 * The paper's k.
 */
frontier: number, routine: Routine, } & ({ "kind": "frontier" } | { "kind": "state", state: number, cube: Array<number>,
/**
 * The frame in which it was found.
 */
level: number,
/**
 * Without one, it leads to a bad state.
 */
successor?: number, } | { "kind": "level", state: number,
/**
 * The state's negation is inductive relative to this frame.
 */
level: number, } | { "kind": "clause", state?: number, clause: Array<number>,
/**
 * It is conjoined to frames 1 to this one, where it replaces the clauses `subsumed`.
 */
level: number, subsumed: Array<Array<number>>, } | { "kind": "obligation", state: number,
/**
 * Where the state now waits. Past the frontier it is finished with.
 */
level: number, } | { "kind": "propagate", clause: Array<number>,
/**
 * The frame to which it moved up.
 */
level: number, subsumed: Array<Array<number>>, } | { "kind": "fixed-point",
/**
 * This frame and the next have the same clauses.
 */
level: number, } | { "kind": "counterexample", length: number, });

export type Failure = { property: Label,
/**
 * How many of the trace's steps it takes.
 */
length: number, shortest: boolean,
/**
 * Unless the failure is final, a shorter trace may follow, or word that there is none.
 */
isFinal: boolean, };

/**
 * Each kind is counted from 0. As text, and on the wire, it is a label: `b0` or `j0`.
 */
export type Label = string;

export type Lemma = { level: number, clause: Array<number>, };

export type Limit = "max-depth" | "max-queries" | "unsupported" | "memory";

export type LivenessMethod = "k-liveness" | "liveness-to-safety" | "rlive";

export type Message = { "type": "checking", properties: Array<Label>, } | { "type": "proof",
/**
 * Its place among this worker's proofs, if later ones may assume it.
 */
number?: number,
/**
 * The numbers of the proofs that it assumes.
 */
assumedProofs: Array<number>, proof: WireProof, decides: Array<Label>, engine: Actor, } | { "type": "trace", trace: PackedTrace, failures: Array<Failure>, engine: Actor, } | { "type": "live", property: Label,
/**
 * Its clauses that name only the model's latches.
 */
invariants: Array<Array<number>>, proof: WireLiveness, engine: Actor, } | { "type": "lasso", property: Label, trace: PackedTrace, loopStart: number,
/**
 * How often a witness must run the loop to close on all latches. 0 if that is out of reach.
 */
repeats: number, conditions: Array<Recurring>,
/**
 * The columns that do not repeat with the loop as it is listed.
 */
outsideLoop: Array<number>, shortest: boolean,
/**
 * Unless the lasso is final, a shortest one follows.
 */
isFinal: boolean, engine: Actor, } | { "type": "limit", properties: Array<Label>, reason: Limit, } | { "type": "safe-depth", properties: Array<Label>, depth: number, } | { "type": "induction-path", trace: PackedTrace, breaks: Array<Label>, } | { "type": "snapshot", properties: Array<Label>, lemmas: Array<Array<number>>, } | { "type": "warning" } & Warning | { "type": "enabled", properties: Array<Label>, isEver: boolean, } | { "type": "runs", end?: number, } | { "type": "claims",
/**
 * The positions in `claims` of the clauses that could not be proved.
 */
unproved: Array<number>, } | { "type": "lemmas", property: Label, lemmas: Array<Lemma>, } | { "type": "event", property: number, event: Event, };

export type NamedProperty = { kind: "bad" | "output" | "justice", index: number, name?: string, source?: Source, };

/**
 * Each row is a `0` or `1` for each column, or else `^` and the distances from one column that
 * differs from the row before to the next, with blanks between. Before the first row all are 0.
 */
export type PackedTrace = { steps: Array<string>,
/**
 * A column for each input, with a `1` where its value matters.
 */
matters: Array<string>, cells?: Array<TouchedCell>, };

export type Phase = "simplifying" | "searching" | "shortening" | "checking";

export type Progress = { phase: Phase, property: Label, engine?: Actor, depth: number, lemmas: Array<number>, queries: number,
/**
 * Lemmas made so far, over all properties.
 */
totalLemmas: number, engines: Array<ActorStats>, };

/**
 * Of a proof about another circuit than the model's own. That circuit's inputs and latches are
 * the model's as far as they are words or small arrays. The others are the proof's own.
 */
export type ProofArrays = { abstraction: Abstraction,
/**
 * One of its own has this literal, plus the one that it has in that circuit.
 */
first: number,
/**
 * Of those that the proof uses.
 */
names: Array<[number, string]>, };

/**
 * A literal that a failing run makes true again and again.
 */
export type Recurring = { kind: "justice" | "fairness",
/**
 * The place among the property's literals, or among the fairness constraints.
 */
index: number, name?: string,
/**
 * A `0` or `1` for each step.
 */
values: string, };

export type Request = { properties: Array<Label>,
/**
 * Those of `properties` that are covers.
 */
covers?: Array<Label>,
/**
 * An `"enabled"` message answers each, if one of its properties is proved and time allows.
 */
conditions?: Array<Condition>,
/**
 * Whether to search at length for a step that no run reaches. A `"runs"` message answers.
 */
runs?: boolean, engine?: Engine, seed?: number,
/**
 * Only the steps below this one are searched.
 */
maxDepth?: number, maxQueries?: number, shortest?: boolean, checkDepth?: boolean, tuning?: Array<[string, number]>,
/**
 * Report single steps, for `"ic3"` and `"paper"`.
 */
events?: boolean,
/**
 * Literals whose values are appended to each step of a trace. Undefined ones read 0.
 */
wires?: Array<number>,
/**
 * Proofs to try again, and to keep as far as they hold. Their `properties` do not count.
 */
proofs?: Array<WireProof>,
/**
 * Proofs of justice properties, to try as they are.
 */
liveness?: Array<[Label, WireLiveness]>,
/**
 * Clauses over latches that are worth trying as lemmas.
 */
lemmas?: Array<Array<number>>,
/**
 * Clauses over latches to prove. A `"claims"` message answers.
 */
claims?: Array<Array<number>>, traces?: Array<Stimulus>,
/**
 * This worker's place among `workers`, which decides its engines and its first property.
 */
worker?: number, workers?: number, };

/**
 * The paper's listings.
 */
export type Routine = "prove" | "check" | "propagate" | "inductive" | "generate" | "push";

export type Signal = { kind: Exclude<SymbolKind, "justice" | "fairness">, index: number, literal: number, name?: string, };

export type Source = { file: string,
/**
 * Counted from 1.
 */
line: number, };

/**
 * A trace to try: a `0` or `1` for each latch, and for each input in each step.
 */
export type Stimulus = { initial: string, inputs: Array<string>, };

export type Switch = { name: string, default: number, min: number, max: number, description: string, };

export type SymbolKind = "input" | "latch" | "output" | "bad" | "constraint" | "justice" | "fairness" | "wire";

export type TouchedCell = { word: number, index?: string, changes: Array<[number, string]>, };

/**
 * What a proof on terms leaves uninterpreted, and its lemmas.
 */
export type Uninterpreted = {
/**
 * The BTOR2 keywords of the opaque operators.
 */
operators: Array<string>,
/**
 * Whether the proof holds at every width of the data.
 */
anyWidth: boolean,
/**
 * The widths of the words that have no bits in the proof.
 */
widths: Array<number>,
/**
 * What the proof knows of opaque operators.
 */
facts: Array<string>, lemmas: Array<string>,
/**
 * All but the lemmas, in a sentence.
 */
sentence: string, };

export type Verification = { kind: "witness" | "certificate", valid: boolean, properties: Array<number>, justice?: Array<number>, reason?: string, };

export type Warning = { code: string, message: string,
/**
 * Where the constraints end every run, the first step that no run reaches.
 */
step?: number, };

/**
 * Its literals are numbered as in a [`LivenessProof`], whatever numbers the file has.
 */
export type WireLiveness = { method: LivenessMethod, rounds: number, rank: Array<number>, rankGates: Array<[number, number]>, shoals: Array<number>, shoalGates: Array<[number, number]>, copiedLatches: Array<number>, gates: Array<[number, number]>, clauses: Array<Array<number>>, depth: number, exceptInitial: boolean, };

export type WireProof = {
/**
 * The indices of the bad states in its claim.
 */
properties: Array<number>,
/**
 * Each is a literal that the model does not have, and the two whose conjunction it is.
 */
gates: Array<[number, number, number]>, clauses: Array<Array<number>>, depth: number, exceptInitial: boolean, arrays?: ProofArrays,
/**
 * A proof on terms has these two, and no clauses.
 */
uninterpreted?: Uninterpreted, terms?: unknown, };

export type Word = { kind: WordKind, index: number, name?: string, source?: Source, width: number, indexWidth?: number, column?: number, hasInit?: boolean, hasNext?: boolean, };

export type WordKind = "input" | "state" | "output" | "wire";
