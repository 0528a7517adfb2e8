//! Writes the wire's types as TypeScript, and fails if that changed the file.

use crate::error::Error;
use crate::portfolio::Progress;
use crate::tuning::Switch;
use std::collections::BTreeMap;
use ts_rs::{Config, TS, TypeVisitor};

struct Declarations(Config, BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        if T::output_path().is_some() {
            let text = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.0));
            if self.1.insert(T::ident(&self.0), text).is_some() {
                return;
            }
        }
        T::visit_dependencies(self);
        T::visit_generics(self);
    }
}

#[test]
fn the_typescript_is_up_to_date() {
    let mut types = Declarations(Config::new().with_large_int("number"), BTreeMap::new());
    types.visit::<(super::Request, super::Message, super::description::Description)>();
    types.visit::<(super::verification::Verification, Progress, Switch, Error)>();
    types.visit::<crate::circuit::SymbolKind>();
    let declarations: Vec<String> = types.1.into_values().collect();
    let text = format!("// Written by `cargo test` from src/wire.\n\n{}", declarations.join("\n"));
    let text: String = text.lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/pkg/src/wire.ts");
    if std::fs::read_to_string(path).ok().as_ref() != Some(&text) {
        std::fs::write(path, text).unwrap();
        panic!("pkg/src/wire.ts was out of date, and has been written again. Commit it");
    }
}
