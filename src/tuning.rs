//! Every switch of every technique, in one table.

use crate::error::{Error, ErrorCode};
use serde::Serialize;

#[derive(Clone, Copy, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Switch {
    pub name: &'static str,
    pub default: u32,
    pub min: u32,
    pub max: u32,
    pub description: &'static str,
}

trait Setting {
    fn from_number(number: u32) -> Self;
}

impl Setting for bool {
    fn from_number(number: u32) -> Self {
        number != 0
    }
}

impl Setting for usize {
    fn from_number(number: u32) -> Self {
        number as usize
    }
}

macro_rules! switches {
    ($($field:ident: $type:ty, $name:literal, $default:literal of $max:literal, $description:literal;)*) => {
        #[derive(Clone, Debug)]
        pub struct Tuning {
            $(pub $field: $type,)*
        }

        pub const SWITCHES: &[Switch] =
            &[$(Switch { name: $name, default: $default, min: 0, max: $max, description: $description },)*];

        impl Tuning {
            fn from_values(value: impl Fn(&str, u32) -> u32) -> Self {
                Self { $($field: Setting::from_number(value($name, $default)),)* }
            }
        }
    };
}

switches! {
    simplify: bool, "simplify", 1 of 1, "Simplify the circuit. Off, it turns off the next six switches";
    cone_of_influence: bool, "coneOfInfluence", 1 of 1, "Drop the latches that neither the property nor a constraint depends on";
    literal_invariants: bool, "literalInvariants", 1 of 1, "Find constant latches by ternary simulation";
    equivalent_latches: bool, "equivalentLatches", 1 of 1, "Merge latches that induction shows equal. Not in the paper's engine";
    sweep: bool, "sweep", 1 of 1, "Merge gates that SAT shows equal. Not in the paper's engine";
    correspondence: usize, "signalCorrespondence", 1 of 2, "Merge gates and latches that k-step induction shows equal: never, beside the engines, or before them";
    eliminate: bool, "eliminate", 1 of 1, "Eliminate variables from the transition relation";
    recognize_gates: bool, "recognizeGates", 1 of 1, "Encode exclusive ors and multiplexers as one gate each";
    simulate: bool, "simulate", 1 of 1, "Look for failures by random simulation, in auto and ic3";
    restrict_domain: bool, "restrictDomain", 1 of 1, "Decide and propagate only in the cone of a frame's query";
    cores: bool, "cores", 1 of 1, "Shrink a clause to the core of the query that showed it inductive";
    literal_order: bool, "literalOrder", 1 of 1, "Prefer to keep the literals that have come up often of late";
    subsumption: bool, "subsumption", 1 of 1, "Remove the lemmas that a new one subsumes";
    lift: bool, "lift", 1 of 1, "ic3: widen a predecessor from a state to a cube";
    abstract_constraints: usize, "abstractConstraints", 1 of 2, "ic3: a lifted cube need not imply a constraint until a trace has broken it: never, in auto's leading search, or in all";
    ctg: usize, "ctg", 3 of 100, "ic3: how many counterexamples to generalization to block in a row";
    ctp: usize, "ctp", 0 of 100, "ic3: how many counterexamples to propagation to block for one lemma. The search with equal words and every fourth worker block at least 2";
    internal_signals: usize, "internalSignals", 1 of 2, "ic3: let lemmas name gates: never, in some searches, or in all";
    reached_states: bool, "reachedStates", 1 of 1, "ic3: keep a literal without a query if simulation has reached a state that needs it";
    known_transitions: bool, "knownTransitions", 1 of 1, "ic3: keep a literal without a query if a transition that an earlier query found needs it";
    push_obligations: bool, "pushObligations", 1 of 1, "ic3: try a blocked obligation again in the next frame";
    remember_blockers: bool, "rememberBlockers", 1 of 1, "ic3: push a lemma only once the state that held it back is gone";
    binary_search: bool, "binarySearch", 1 of 1, "paper: find a state's level by binary search";
    necessary_literals: usize, "necessaryLiterals", 3 of 1000, "paper: stop minimizing after this many necessary literals in a row; 0 never stops";
    down_whole_clause: bool, "downWholeClause", 0 of 1, "paper: apply down to the whole clause, to reach a higher level";
    implicates: bool, "implicates", 0 of 1, "paper: look for implicates in place of inductive clauses";
    constrain_bmc: bool, "constrainBmc", 1 of 1, "auto: the lemmas of frame i constrain step i of BMC, and invariants strengthen induction";
    large_steps: usize, "largeSteps", 1 of 2, "auto: BMC asks about several steps in one query: never, once its queries are hard, or always";
    shallow_bmc: usize, "shallowBmc", 1 of 2, "auto: a BMC of its own looks for a short trace while the circuit is simplified: never, on a large circuit, or always";
    defer_queries: usize, "deferQueries", 1 of 2, "Induction puts off a property's query, and may leave it to the check of the proof: never, if it is hard, or for every other property";
    share_lemmas: bool, "shareLemmas", 1 of 1, "Workers send each other the short lemmas that reach the frontier";
    joint: bool, "joint", 1 of 1, "Try all properties of a model together, beside each alone. Not in the paper's engine";
    word_equalities: usize, "wordEqualities", 2 of 64, "BTOR2: the share of an IC3 whose lemmas can say that two words are equal. The other engines together have 4";
    terms: usize, "terms", 1 of 2, "BTOR2: IC3 with wide words as terms and uninterpreted operators: never, where auto finds wide data, or first and on all words";
    share_invariants: bool, "shareInvariants", 1 of 1, "A proved property's invariant helps the other properties";
    liveness_to_safety: bool, "livenessToSafety", 1 of 1, "Justice: look for lassos and proofs by liveness-to-safety. It stays on where the next two are off";
    k_liveness: bool, "kLiveness", 1 of 1, "Justice: look for proofs by k-liveness, in auto and ic3";
    rlive: bool, "rlive", 1 of 1, "Justice: look for lassos and proofs by rlive, in auto and ic3";
    stabilise: bool, "stabilise", 1 of 1, "Justice: give k-liveness and rlive the signals that are constant in the end";
}

impl Default for Tuning {
    fn default() -> Self {
        Self::from_values(|_, default| default)
    }
}

impl Tuning {
    /// Of a repeated switch, the last value counts.
    pub fn new(settings: &[(String, f64)]) -> Result<Self, Error> {
        for (name, value) in settings {
            let bad_option = |message| Err(Error::new(ErrorCode::BadOption, message));
            let Some(switch) = SWITCHES.iter().find(|switch| switch.name == name) else {
                let known: Vec<&str> = SWITCHES.iter().map(|switch| switch.name).collect();
                return bad_option(format!(
                    "there is no tuning switch \"{name}\". There are: {}",
                    known.join(", ")
                ));
            };
            if f64::from((*value as u32).clamp(switch.min, switch.max)) != *value {
                let (min, max) = (switch.min, switch.max);
                return bad_option(format!(
                    "the tuning switch {name} takes a whole number from {min} to {max}"
                ));
            }
        }
        let mut tuning = Self::from_values(|name, default| {
            settings
                .iter()
                .rfind(|setting| setting.0 == name)
                .map_or(default, |setting| setting.1 as u32)
        });
        if !tuning.simplify {
            tuning.cone_of_influence = false;
            tuning.literal_invariants = false;
            tuning.equivalent_latches = false;
            tuning.sweep = false;
            tuning.correspondence = 0;
            tuning.eliminate = false;
        }
        Ok(tuning)
    }
}
