//! Imports run one way, in tests too.

use std::path::{Path, PathBuf};

/// Each imports only from those before it. `docs/architecture.md` has the same list.
const LAYERS: &str = "work error tuning budget schedule words circuit claim format blast load sat \
    evidence encode simplify engine terms view portfolio liveness options wire report run wasm";

fn sources(path: &Path) -> Vec<PathBuf> {
    let Ok(folder) = std::fs::read_dir(path) else { return Vec::new() };
    let paths = folder.map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// The first name of each path from the crate's root.
fn imports(text: &str) -> Vec<&str> {
    let name = |path| str::split(path, |c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
    let names = |rest| match str::strip_prefix(rest, '{') {
        Some(list) => list.split('}').next().unwrap().split(',').map(str::trim).map(name).collect(),
        None => vec![name(rest)],
    };
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    code.flat_map(|line| line.split("crate::").skip(1)).flat_map(names).collect()
}

#[test]
fn no_layer_imports_a_later_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let layers: Vec<&str> = LAYERS.split_whitespace().collect();
    for path in sources(&root) {
        let first = path.strip_prefix(&root).unwrap().iter().next().unwrap();
        let layer = first.to_str().unwrap().trim_end_matches(".rs");
        if ["lib", "tests"].contains(&layer) {
            continue;
        }
        let place = layers.iter().position(|&one| one == layer).expect("every layer is listed");
        for name in imports(&std::fs::read_to_string(&path).unwrap()) {
            assert!(layers[..=place].contains(&name), "{} imports {name}", path.display());
        }
    }
}
