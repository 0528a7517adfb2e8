//! Where the variables of one circuit are in another.

use super::{Lit, Var};

const PAGE: usize = 1024;

/// For some variables, a literal. It is kept in pages, so that a small cone of a large circuit takes
/// little memory.
#[derive(Default)]
pub struct Image(Vec<Option<Box<[Option<Lit>]>>>);

impl Image {
    pub fn set(&mut self, variable: Var, copy: Lit) {
        let (page, place) = (variable.index() / PAGE, variable.index() % PAGE);
        if self.0.len() <= page {
            self.0.resize(page + 1, None);
        }
        self.0[page].get_or_insert_with(|| vec![None; PAGE].into())[place] = Some(copy);
    }

    pub fn of(&self, literal: Lit) -> Option<Lit> {
        let index = literal.var().index();
        Some(self.0.get(index / PAGE)?.as_ref()?[index % PAGE]? ^ literal.is_negated())
    }

    /// Only for a literal of the cone that was copied.
    pub fn in_cone(&self, literal: Lit) -> Lit {
        self.of(literal).expect("it is in the cone")
    }

    /// In the order of the variables.
    pub fn iter(&self) -> impl Iterator<Item = (Var, Lit)> {
        let pages = self.0.iter().enumerate().filter_map(|(at, page)| Some((at, page.as_ref()?)));
        let places = pages.flat_map(|(at, page)| (at * PAGE..).map(Var::new).zip(page.iter()));
        places.filter_map(|(variable, &copy)| Some((variable, copy?)))
    }
}

impl FromIterator<(Var, Lit)> for Image {
    fn from_iter<I: IntoIterator<Item = (Var, Lit)>>(pairs: I) -> Self {
        let mut image = Self::default();
        pairs.into_iter().for_each(|(variable, copy)| image.set(variable, copy));
        image
    }
}
