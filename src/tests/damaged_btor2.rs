//! Damaged BTOR2 gives an error with its line, or a model whose check ends in no fault.

use crate::{ErrorCode, Options};
use fastrand::Rng;

const ODD_FIELDS: &str = "0 1 -1 2 -2 33 64 65537 4294967296 99999999999999999999 - ; \u{0} é sort \
    array bitvec state input init next read write eq ite slice uext concat bad justice fair constd";

fn damage(rows: &mut Vec<Vec<String>>, random: &mut Rng) {
    let other = rows[random.usize(..rows.len())].clone();
    let at = random.usize(..rows.len());
    let odd: Vec<&str> = ODD_FIELDS.split_whitespace().collect();
    let row = &mut rows[at];
    let field = random.usize(..row.len());
    match random.u8(0..8) {
        0 => row.truncate(field + 1),
        1 => row[field] = odd[random.usize(..odd.len())].into(),
        2 => row.insert(field, odd[random.usize(..odd.len())].into()),
        3 => row.splice(1.., other[1..].iter().cloned()).for_each(drop),
        4 => drop(rows.remove(at)),
        // Another operand, sort or width, which often leaves a model.
        _ => *row.last_mut().unwrap() = other[0].clone(),
    }
}

#[test]
fn damaged_models_are_refused_at_a_line_or_checked() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/models/btor2"));
    let mut paths: Vec<_> = folder.unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "btor2"));
    paths.sort();
    let count = std::env::var("KSTEP_CIRCUITS").map_or(3000, |count| count.parse().unwrap());
    let mut read = 0;
    for seed in 0..count {
        let random = &mut Rng::with_seed(seed);
        let text = std::fs::read_to_string(&paths[random.usize(..paths.len())]).unwrap();
        let rows = text.lines().filter(|row| row.starts_with(|first: char| first.is_ascii_digit()));
        let mut rows = rows.map(|row| row.split_whitespace().map(String::from).collect()).collect();
        (0..random.u8(1..3)).for_each(|_| damage(&mut rows, random));
        let text: String = rows.iter().map(|row| row.join(" ") + "\n").collect();
        let mut slices = 0..8;
        match crate::check(text.as_bytes(), &Options::default(), || slices.next().is_some()) {
            Ok(_) => read += 1,
            Err(error) if matches!(error.code, ErrorCode::NotAiger | ErrorCode::NoProperty) => {}
            Err(error) => assert!(error.line.is_some(), "{error}\n{text}"),
        }
    }
    assert!((count / 20..count / 2).contains(&read), "{read} were read");
}
