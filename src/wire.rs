//! The plain data that crosses to JavaScript and back, in the file's own literals.
//! `pkg/src/bindings.ts` has the same types.

use crate::circuit::{Lit, Model, Proof, SymbolKind, Trace, negation};
use crate::engine::{Actor, Engine, Event, EventKind, Routine};
use crate::error::{Error, ErrorCode};
use crate::evidence;
use crate::format::{self, bits_to_text};
use crate::options::{HostOptions, Options};
use crate::report::Evidence;
use crate::run::{Limit, Message, Warning, model_warnings};
use serde::{Deserialize, Serialize};

type Clause = Vec<u32>;

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub struct Request {
    properties: Vec<usize>,
    engine: Option<Engine>,
    seed: Option<f64>,
    max_depth: Option<f64>,
    max_queries: Option<f64>,
    shortest: Option<bool>,
    tuning: Option<Vec<(String, f64)>>,
    events: Option<bool>,
    wires: Option<Clause>,
    lemmas: Option<Vec<Clause>>,
    claims: Option<Vec<Clause>>,
    traces: Option<Vec<Stimulus>>,
    worker: Option<usize>,
    workers: Option<usize>,
}

#[derive(Deserialize)]
struct Stimulus {
    initial: String,
    inputs: Vec<String>,
}

impl Request {
    /// Also gives the literals whose values make up a step of a trace.
    pub fn split(self, model: &Model) -> (Options, HostOptions, Vec<Lit>) {
        let options = Options {
            properties: Some(self.properties),
            engine: self.engine.unwrap_or_default(),
            seed: self.seed.unwrap_or_default() as u64,
            max_depth: self.max_depth.map(|depth| depth as usize),
            max_queries: self.max_queries.map(|queries| queries as u64),
            shortest: self.shortest.unwrap_or_default(),
            tuning: self.tuning.unwrap_or_default(),
        };
        let bits = |text: &String| text.bytes().map(|byte| byte == b'1').collect();
        let trace = |hint: &Stimulus| Trace {
            initial: bits(&hint.initial),
            inputs: hint.inputs.iter().map(bits).collect(),
        };
        let host = HostOptions {
            events: self.events.unwrap_or_default(),
            lemmas: self
                .lemmas
                .iter()
                .flatten()
                .filter_map(|clause| model.clause_in_circuit(clause))
                .collect(),
            claims: self
                .claims
                .iter()
                .flatten()
                .map(|clause| model.clause_in_circuit(clause))
                .collect(),
            traces: self.traces.iter().flatten().map(trace).collect(),
            worker: self.worker.unwrap_or(0),
            workers: self.workers.unwrap_or(1),
        };
        let wires = self
            .wires
            .iter()
            .flatten()
            .map(|&wire| model.numbering.in_circuit(wire).unwrap_or_default());
        (options, host, signals(model).into_iter().map(|signal| signal.2).chain(wires).collect())
    }
}

fn signals(model: &Model) -> Vec<(SymbolKind, usize, Lit)> {
    let circuit = &model.circuit;
    let inputs: Vec<Lit> = (0..circuit.inputs).map(|index| circuit.input(index).lit()).collect();
    let latches: Vec<Lit> =
        (0..circuit.latches.len()).map(|index| circuit.latch(index).lit()).collect();
    let sections = [
        (SymbolKind::Input, &inputs[..]),
        (SymbolKind::Latch, &latches),
        (SymbolKind::Output, &model.outputs),
        (SymbolKind::Bad, if model.outputs_are_properties { &[] } else { &circuit.bad }),
        (SymbolKind::Constraint, &circuit.constraints),
    ];
    let mut signals = Vec::new();
    for (kind, literals) in sections {
        signals.extend(literals.iter().enumerate().map(|(index, &literal)| (kind, index, literal)));
    }
    signals
}

/// A signal, or without a literal a property.
#[derive(Serialize)]
struct Named<'a> {
    kind: SymbolKind,
    index: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    literal: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a String>,
}

#[derive(Serialize)]
pub struct Description<'a> {
    signals: Vec<Named<'a>>,
    properties: Vec<Named<'a>>,
    gates: usize,
    warnings: Vec<Warning>,
}

pub fn describe(model: &Model) -> Description<'_> {
    let named = |kind, index, literal| Named {
        kind,
        index,
        literal,
        name: model.names.get(&(kind, index)),
    };
    let kind = if model.outputs_are_properties { SymbolKind::Output } else { SymbolKind::Bad };
    let safety = (0..model.circuit.bad.len()).map(|index| named(kind, index, None));
    let signal =
        |(kind, index, literal)| named(kind, index, Some(model.numbering.in_file(literal)));
    Description {
        signals: signals(model).into_iter().map(signal).collect(),
        properties: safety
            .chain(
                (0..model.circuit.justice.len())
                    .map(|index| named(SymbolKind::Justice, index, None)),
            )
            .collect(),
        gates: model.circuit.gates.len(),
        warnings: model_warnings(model),
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct WireProof {
    clauses: Vec<Clause>,
    depth: usize,
    except_initial: bool,
}

fn bad_literal(model: &Model, property: usize) -> Result<Lit, Error> {
    let missing =
        || Error::new(ErrorCode::BadOption, format!("the model has no property {property}"));
    model.circuit.bad.get(property).copied().ok_or_else(missing)
}

pub fn certificate(
    model: &Model,
    property: usize,
    proof: &WireProof,
    binary: bool,
) -> Result<Vec<u8>, Error> {
    let misfit = |why: &str| {
        Error::new(ErrorCode::BadEvidence, format!("the proof does not fit this model: {why}"))
    };
    let clauses: Option<_> =
        proof.clauses.iter().map(|clause| model.clause_in_circuit(clause)).collect();
    let clauses = clauses.ok_or_else(|| misfit("a clause has a literal that is no latch"))?;
    let proof = Proof { clauses, depth: proof.depth, except_initial: proof.except_initial };
    match evidence::certificate(&model.circuit, bad_literal(model, property)?, &proof) {
        Ok(circuit) => Ok(format::write_aiger(&circuit, binary)),
        Err(rejection) => Err(misfit(&rejection.0)),
    }
}

#[derive(Serialize)]
pub struct Verification {
    kind: &'static str,
    valid: bool,
    properties: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
}

pub fn verify(model: &Model, bytes: &[u8], property: Option<usize>) -> Result<Verification, Error> {
    let meter = std::rc::Rc::default();
    let check = evidence::verify(model, bytes, property.map(crate::circuit::Property::bad), &meter);
    let found = crate::work::finish(&meter, check)?;
    let bad = found.properties.iter().filter(|one| one.kind == crate::circuit::PropertyKind::Bad);
    Ok(Verification {
        kind: if found.is_certificate { "certificate" } else { "witness" },
        valid: found.outcome.is_ok(),
        properties: bad.map(|property| property.index).collect(),
        reason: found.outcome.err().map(|rejection| rejection.0),
    })
}

#[derive(Serialize, Deserialize)]
pub struct WireLemma {
    pub level: usize,
    pub clause: Clause,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct WireTrace {
    steps: Vec<String>,
    dont_care: Vec<String>,
    shortest: bool,
    from_reset: bool,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum WireMessage {
    #[serde(rename = "verdict")]
    Safe {
        property: usize,
        r#final: bool,
        verdict: &'static str,
        engine: Actor,
        proof: WireProof,
    },
    #[serde(rename = "verdict")]
    Unsafe {
        property: usize,
        r#final: bool,
        verdict: &'static str,
        engine: Actor,
        trace: WireTrace,
    },
    Limit {
        property: usize,
        reason: Limit,
    },
    SafeDepth {
        property: usize,
        depth: usize,
    },
    InductionPath {
        property: usize,
        trace: WireTrace,
    },
    Warning {
        code: &'static str,
        message: String,
    },
    Claims {
        unproved: Vec<usize>,
    },
    Lemmas {
        property: usize,
        lemmas: Vec<WireLemma>,
    },
    Event {
        event: WireEvent,
    },
}

/// `watched` are the literals that make up a step of a trace.
pub fn message(model: &Model, watched: &[Lit], message: Message) -> WireMessage {
    let circuit = &model.circuit;
    let steps = |trace: &Trace| {
        let mut steps = Vec::new();
        evidence::replay(circuit, trace, |values| {
            steps.push(bits_to_text(watched.iter().map(|literal| literal.under(values))))
        });
        steps
    };
    match message {
        Message::Verdict {
            property,
            actor: engine,
            evidence: Evidence::Proof(proof),
            is_final,
        } => {
            let clauses = proof.clauses.iter().map(|clause| model.clause_in_file(clause)).collect();
            let proof =
                WireProof { clauses, depth: proof.depth, except_initial: proof.except_initial };
            WireMessage::Safe { property, r#final: is_final, verdict: "safe", engine, proof }
        }
        Message::Verdict {
            property,
            actor: engine,
            evidence: Evidence::Trace { trace, shortest },
            is_final,
        } => {
            let irrelevant = evidence::irrelevant_inputs(circuit, circuit.bad[property], &trace);
            let dont_care = irrelevant.into_iter().map(bits_to_text).collect();
            let trace = WireTrace { steps: steps(&trace), dont_care, shortest, from_reset: true };
            WireMessage::Unsafe { property, r#final: is_final, verdict: "unsafe", engine, trace }
        }
        Message::InductionPath { property, path } => {
            let dont_care = vec!["0".repeat(circuit.inputs); path.inputs.len()];
            let trace =
                WireTrace { steps: steps(&path), dont_care, shortest: false, from_reset: false };
            WireMessage::InductionPath { property, trace }
        }
        Message::Limit { property, reason } => WireMessage::Limit { property, reason },
        Message::SafeDepth { property, depth } => WireMessage::SafeDepth { property, depth },
        Message::Warning(Warning { code, message }) => WireMessage::Warning { code, message },
        Message::Claims { unproved } => WireMessage::Claims { unproved },
        Message::Lemmas { property, lemmas } => {
            let lemma = |(level, clause): &(usize, Vec<Lit>)| WireLemma {
                level: *level,
                clause: model.clause_in_file(clause),
            };
            WireMessage::Lemmas { property, lemmas: lemmas.iter().map(lemma).collect() }
        }
        Message::Event { property, event } => {
            WireMessage::Event { event: WireEvent::new(model, property, event) }
        }
    }
}

#[derive(Serialize)]
pub struct WireEvent {
    kind: &'static str,
    property: usize,
    frontier: usize,
    routine: Routine,
    #[serde(skip_serializing_if = "Option::is_none")]
    state: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    level: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    successor: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cube: Option<Clause>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clause: Option<Clause>,
    #[serde(skip_serializing_if = "Option::is_none")]
    subsumed: Option<Vec<Clause>>,
}

impl WireEvent {
    fn new(
        model: &Model,
        property: usize,
        Event { frontier, routine, kind: detail }: Event<Vec<Lit>>,
    ) -> Self {
        let event = |kind, state, level| Self {
            kind,
            property,
            frontier,
            routine,
            state,
            level,
            successor: None,
            length: None,
            cube: None,
            clause: None,
            subsumed: None,
        };
        let clause = |cube: &Vec<Lit>| model.clause_in_file(&negation(cube));
        let with_lemma = |event, cube, subsumed: Vec<_>| Self {
            clause: Some(clause(&cube)),
            subsumed: Some(subsumed.iter().map(clause).collect()),
            ..event
        };
        match detail {
            EventKind::Frontier => event("frontier", None, None),
            EventKind::State { state, cube, level, successor } => Self {
                cube: Some(model.clause_in_file(&cube)),
                successor,
                ..event("state", Some(state), Some(level))
            },
            EventKind::Level { state, level } => event("level", Some(state), Some(level)),
            EventKind::Clause { state, cube, level, subsumed } => {
                with_lemma(event("clause", state, Some(level)), cube, subsumed)
            }
            EventKind::Obligation { state, level } => event("obligation", Some(state), Some(level)),
            EventKind::Propagate { cube, level, subsumed } => {
                with_lemma(event("propagate", None, Some(level)), cube, subsumed)
            }
            EventKind::FixedPoint { level } => event("fixed-point", None, Some(level)),
            EventKind::Counterexample { length } => {
                Self { length: Some(length), ..event("counterexample", None, None) }
            }
        }
    }
}
