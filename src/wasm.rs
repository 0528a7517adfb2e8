//! The bindings. `pkg/src/bindings.ts` documents them.

use crate::circuit::{Lit, Model};
use crate::error::{Error, ErrorCode};
use crate::{format, run, tuning, wire};
use js_sys::Uint8Array;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::rc::Rc;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(start)]
fn start() {
    console_error_panic_hook::set_once();
}

fn to_js(value: &impl Serialize) -> JsValue {
    serde_wasm_bindgen::to_value(value).unwrap_or_else(JsValue::from)
}

fn from_js<T: DeserializeOwned>(value: JsValue, code: ErrorCode) -> Result<T, Error> {
    serde_wasm_bindgen::from_value(value).map_err(|error| Error::new(code, error.to_string()))
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        to_js(&error)
    }
}

/// A file past the limit is refused before it is copied into the wasm's memory.
fn copy_in(bytes: &Uint8Array) -> Result<Vec<u8>, Error> {
    format::check_size(bytes.length() as usize).map(|()| bytes.to_vec())
}

#[wasm_bindgen(js_name = tuningTable)]
pub fn tuning_table() -> JsValue {
    to_js(&tuning::SWITCHES)
}

#[wasm_bindgen(js_name = Model)]
pub struct WasmModel(Rc<Model>);

#[wasm_bindgen(js_class = Model)]
impl WasmModel {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &Uint8Array) -> Result<Self, Error> {
        Ok(Self(Rc::new(format::read_aiger(&copy_in(bytes)?)?)))
    }

    pub fn describe(&self) -> JsValue {
        to_js(&wire::describe(&self.0))
    }

    pub fn certificate(
        &self,
        property: usize,
        proof: JsValue,
        binary: bool,
    ) -> Result<Vec<u8>, Error> {
        wire::certificate(&self.0, property, &from_js(proof, ErrorCode::BadEvidence)?, binary)
    }

    pub fn verify(&self, evidence: &Uint8Array, property: Option<usize>) -> Result<JsValue, Error> {
        Ok(to_js(&wire::verify(&self.0, &copy_in(evidence)?, property)?))
    }
}

#[wasm_bindgen(js_name = Run)]
pub struct WasmRun {
    model: Rc<Model>,
    watched: Vec<Lit>,
    run: run::Run,
}

#[wasm_bindgen(js_class = Run)]
impl WasmRun {
    #[wasm_bindgen(constructor)]
    pub fn new(model: &WasmModel, options: JsValue) -> Result<Self, Error> {
        let model = Rc::clone(&model.0);
        let request: wire::Request = from_js(options, ErrorCode::BadOption)?;
        let (options, host, watched) = request.split(&model);
        Ok(Self { run: run::Run::new(&model, &options, host)?, model, watched })
    }

    pub fn step(&mut self) -> Result<u8, Error> {
        Ok(self.run.step()? as u8)
    }

    pub fn messages(&mut self) -> JsValue {
        let messages = self.run.take_messages().into_iter();
        to_js(
            &messages
                .map(|message| wire::message(&self.model, &self.watched, message))
                .collect::<Vec<_>>(),
        )
    }

    pub fn progress(&self) -> JsValue {
        to_js(&self.run.progress())
    }

    #[wasm_bindgen(js_name = receiveLemmas)]
    pub fn receive_lemmas(&mut self, property: usize, lemmas: JsValue) -> Result<(), Error> {
        let lemmas: Vec<wire::WireLemma> = from_js(lemmas, ErrorCode::BadOption)?;
        let in_circuit = |lemma: &wire::WireLemma| {
            Some((lemma.level, self.model.clause_in_circuit(&lemma.clause)?))
        };
        self.run.receive_lemmas(property, lemmas.iter().filter_map(in_circuit));
        Ok(())
    }

    pub fn settle(&mut self, property: usize) {
        self.run.settle(property);
    }
}
