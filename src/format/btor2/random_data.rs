//! For tests: small random datapaths with multipliers, the same one at any width.

use super::{Line, Listing};
use crate::words::{Sort, bits_of};
use fastrand::Rng;

struct Generator {
    random: Rng,
    listing: Listing,
    word: Sort,
    /// Whether the model may slice words and compare them by order.
    looks_inside: bool,
    words: Vec<Line>,
    bits: Vec<Line>,
}

/// In BTOR2, with one bad state, four words of this width and three bits. Half of the models keep
/// a result beside its operands, so that many are safe for a reason that takes a lemma.
pub fn random_datapath(seed: u64, width: usize) -> String {
    let (mut random, mut listing, word) =
        (Rng::with_seed(seed), Listing::default(), Sort::word(width));
    let constants = [0, 1, 3].map(|value| listing.constant(&bits_of(value, width)));
    let truths = [false, true].map(|value| listing.constant(&[value]));
    let (x, go) = (listing.leaf("input", word, "x"), listing.leaf("input", Sort::BIT, "go"));
    let [a, b] = ["a", "b"].map(|name| listing.leaf("state", word, name));
    let [valid, other] = ["valid", "other"].map(|name| listing.leaf("state", Sort::BIT, name));
    let is_retimed = random.bool();
    // An array of two cells is two words.
    let array = (!is_retimed && random.u8(0..4) == 0).then_some(Sort { width, index_width: 1 });
    let c = listing.leaf("state", word, "c");
    let mut words = vec![constants[random.usize(0..3)], x, a, b, c];
    let memory = array.map(|sort| listing.leaf("state", sort, "memory"));
    if let Some(memory) = memory {
        words = vec![constants[0], x, a, listing.apply("read", word, &[memory, valid])];
    }
    for (state, sort) in [(a, word), (b, word), (c, word), (valid, Sort::BIT), (other, Sort::BIT)] {
        let value = if sort == word {
            constants[random.usize(0..5) / 2]
        } else {
            truths[random.usize(0..5) / 4]
        };
        if random.u8(0..6) > 0 {
            listing.apply("init", sort, &[state, value]);
        }
    }
    let looks_inside = random.u8(0..3) == 0;
    let mut own =
        Generator { random, listing, word, looks_inside, words, bits: vec![go, valid, other] };
    for _ in 0..own.random.usize(2..12) {
        own.operate();
    }
    let mut next = [own.word(), own.word(), own.word(), own.bit(), own.bit()];
    let sides = [own.word(), own.word()];
    let mut bad = [own.bit(), own.listing.apply("neq", Sort::BIT, &sides)];
    if is_retimed {
        let (operator, [first, second]) = (own.operator(), [own.word(), own.word()]);
        let result = own.listing.apply(operator, word, &[first, second]);
        for (at, new, old) in [(0, first, a), (1, second, b), (2, result, c)] {
            let enable = if own.random.u8(0..12) == 0 { own.bit() } else { go };
            next[at] = own.listing.apply("ite", word, &[enable, new, old]);
        }
        next[3] = own.listing.apply("or", Sort::BIT, &[valid, go]);
        let operands = if own.random.u8(0..6) == 0 { [b, a] } else { [a, b] };
        let again = own.listing.apply(operator, word, &operands);
        let differs = own.listing.apply("neq", Sort::BIT, &[c, again]);
        next[4] = own.listing.apply("and", Sort::BIT, &[valid, differs]);
        bad = [other, other];
    }
    for (at, state) in [a, b, c, valid, other].into_iter().enumerate() {
        if own.random.u8(0..20) > 0 {
            own.listing.apply("next", if at < 3 { word } else { Sort::BIT }, &[state, next[at]]);
        }
    }
    if let Some((memory, sort)) = memory.zip(array) {
        let operands = [memory, own.bit(), own.word()];
        let written = own.listing.apply("write", sort, &operands);
        own.listing.apply("init", sort, &[memory, constants[0]]);
        own.listing.apply("next", sort, &[memory, written]);
    }
    let bad = own.listing.apply("and", Sort::BIT, &bad);
    own.listing.root("bad", bad);
    if own.random.u8(0..4) == 0 {
        let constraint = own.bit();
        own.listing.root("constraint", constraint);
    }
    // The array takes the place of two words, so that every assignment can still be tried.
    let is_dropped = |line: &&str| {
        let fields: Vec<&str> = line.split(' ').collect();
        let state = if fields[1] == "state" { 0 } else { 3 };
        let is_role = ["state", "init", "next"].contains(&fields[1]);
        memory.is_some() && is_role && [b, c].contains(&fields[state].parse().unwrap())
    };
    own.listing
        .text
        .lines()
        .filter(|line| !is_dropped(line))
        .flat_map(|line| [line, "\n"])
        .collect()
}

impl Generator {
    fn word(&mut self) -> Line {
        self.words[self.random.usize(..self.words.len())]
    }

    fn bit(&mut self) -> Line {
        self.bits[self.random.usize(..self.bits.len())]
            * if self.random.u8(0..3) == 0 { -1 } else { 1 }
    }

    fn operator(&mut self) -> &'static str {
        ["mul", "mul", "mul", "add", "sub", "udiv", "urem", "xor", "sll"][self.random.usize(0..9)]
    }

    fn operate(&mut self) {
        let (word, [a, b], [p, q]) =
            (self.word, [self.word(), self.word()], [self.bit(), self.bit()]);
        let (keyword, sort, operands) =
            match self.random.u8(0..if self.looks_inside { 14 } else { 11 }) {
                0..3 => (self.operator(), word, vec![a, b]),
                3..6 => ("ite", word, vec![p, a, b]),
                6..8 => ("eq", Sort::BIT, vec![a, b]),
                8 => ("redor", Sort::BIT, vec![a]),
                9 | 10 => (["and", "xor"][self.random.usize(0..2)], Sort::BIT, vec![p, q]),
                11 => ("ult", Sort::BIT, vec![a, b]),
                12 => ("slice", Sort::BIT, vec![a, 1, 1]),
                _ => {
                    let low = self.listing.apply(
                        "slice",
                        Sort::word(word.width - 1),
                        &[a, word.width as Line - 2, 0],
                    );
                    ("concat", word, vec![low, p])
                }
            };
        let line = self.listing.apply(keyword, sort, &operands);
        if sort == word { &mut self.words } else { &mut self.bits }.push(line);
    }
}
