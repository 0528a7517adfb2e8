//! The bindings. `pkg/src/bindings.ts` documents them.

use crate::circuit::{Model, Property};
use crate::error::{Error, ErrorCode};
use crate::work::{Meter, Task};
use crate::{format, load, run, tuning, wire};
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
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true);
    value.serialize(&serializer).unwrap_or_else(JsValue::from)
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
        Ok(Self(Rc::new(load::read_model(&copy_in(bytes)?)?)))
    }

    pub fn describe(&self) -> JsValue {
        to_js(&wire::describe(&self.0))
    }

    pub fn structure(&self) -> JsValue {
        to_js(&wire::structure(&self.0))
    }

    pub fn certificate(
        &self,
        proofs: JsValue,
        justice: JsValue,
        format: JsValue,
    ) -> Result<Vec<u8>, Error> {
        let format: wire::Format = from_js(format, ErrorCode::BadOption)?;
        if format == wire::Format::Smtlib && self.0.words.is_none() {
            let message = "a certificate in SMT-LIB needs a BTOR2 model or a Verilog design";
            return Err(Error::new(ErrorCode::BadOption, message));
        }
        let proofs: Vec<wire::WireProof> = from_js(proofs, ErrorCode::BadEvidence)?;
        let justice: Vec<(usize, wire::WireLiveness)> = from_js(justice, ErrorCode::BadEvidence)?;
        if justice.is_empty() {
            return wire::certificate(&self.0, &proofs, format);
        }
        wire::justice_certificate(&self.0, &proofs, &justice, format == wire::Format::Binary)
    }

    pub fn verify(&self, evidence: &Uint8Array, property: JsValue) -> Result<Verifier, Error> {
        let (bytes, property) = (copy_in(evidence)?, from_js(property, ErrorCode::BadOption)?);
        let (model, meter) = (Rc::clone(&self.0), Rc::<Meter>::default());
        let own = Rc::clone(&meter);
        let check = async move { Ok(to_js(&wire::verify(&model, &bytes, property, &own).await?)) };
        Ok(Verifier(Task::new(check), meter))
    }
}

#[wasm_bindgen]
pub struct Verifier(Task<'static, Result<JsValue, Error>>, Rc<Meter>);

#[wasm_bindgen]
impl Verifier {
    pub fn step(&mut self) -> Result<JsValue, Error> {
        self.1.start_slice();
        self.0.resume().unwrap_or(Ok(JsValue::UNDEFINED))
    }
}

#[wasm_bindgen(js_name = Run)]
pub struct WasmRun(run::Run);

#[wasm_bindgen(js_class = Run)]
impl WasmRun {
    #[wasm_bindgen(constructor)]
    pub fn new(model: &WasmModel, request: JsValue) -> Result<Self, Error> {
        let request: wire::Request = from_js(request, ErrorCode::BadOption)?;
        let (options, host) = request.split(&model.0);
        Ok(Self(run::Run::new(&model.0, &options, host)?))
    }

    pub fn step(&mut self) -> Result<u8, Error> {
        Ok(self.0.step()? as u8)
    }

    pub fn messages(&mut self) -> JsValue {
        to_js(&self.0.take_messages())
    }

    pub fn progress(&self) -> JsValue {
        to_js(&self.0.progress())
    }

    #[wasm_bindgen(js_name = windUp)]
    pub fn wind_up(&mut self) {
        self.0.wind_up();
    }

    #[wasm_bindgen(js_name = receiveLemmas)]
    pub fn receive_lemmas(&mut self, property: JsValue, lemmas: JsValue) -> Result<(), Error> {
        let lemmas: Vec<wire::Lemma> = from_js(lemmas, ErrorCode::BadOption)?;
        self.0.receive_lemmas(from_js(property, ErrorCode::BadOption)?, &lemmas);
        Ok(())
    }

    pub fn settle(&mut self, properties: JsValue, holds: bool) -> Result<(), Error> {
        let properties: Vec<Property> = from_js(properties, ErrorCode::BadOption)?;
        properties.into_iter().for_each(|property| self.0.settle(property, holds));
        Ok(())
    }
}
