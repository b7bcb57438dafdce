//! Classes of colours whose unions are known to be invariant, and their refinement by counting.
//!
//! A relation gives each colour y a count for each colour z, such that the sum over the z of an
//! invariant class depends only on the orbital that holds y. Colours with different sums lie in
//! different orbitals, so their class splits into invariant parts. As in Hopcroft's algorithm,
//! only the smaller part of a split has to be counted again.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use crate::base::{Control, Result};
use crate::centralizer::orbitals::colouring::Colour;

/// One count of a relation.
#[derive(Clone, Copy)]
pub(super) struct Count {
    /// The colour that has the count.
    pub of: u32,
    /// The colour that is counted.
    pub counted: u32,
    pub count: u32,
}

/// A count that is to be summed with the others of its `sum` and its colour.
#[derive(Clone, Copy)]
struct Term {
    sum: u32,
    of: u32,
    count: u32,
}

struct Class {
    /// Where its colours stand in `Classes::order`.
    range: Range<usize>,
    /// The total length of its colours.
    length: u64,
}

/// A partition of the colours.
pub(super) struct Classes<'a> {
    colours: &'a [Colour],
    order: Vec<u32>,
    positions: Vec<u32>,
    class_of: Vec<u32>,
    classes: Vec<Class>,
    /// For each colour, where the relations count it; `sum` names the relation.
    counted_in: Vec<Vec<Term>>,
    relations: u32,
    /// Classes that the relations have yet to count.
    pending: Vec<usize>,
    /// Classes that `shortest_new` has yet to give, with the lengths they had.
    new: BinaryHeap<Reverse<(u64, usize)>>,
}

impl<'a> Classes<'a> {
    /// The classes of equal `key`, which must be invariant and lie in one row.
    pub fn new<K: Ord>(colours: &'a [Colour], key: impl Fn(&Colour) -> K) -> Self {
        let key = |&index: &u32| key(&colours[index as usize]);
        let mut order: Vec<u32> = (0..colours.len() as u32).collect();
        order.sort_by_key(key);
        let (mut positions, mut class_of) = (vec![0; order.len()], vec![0; order.len()]);
        let (mut classes, mut new, mut end) = (Vec::new(), BinaryHeap::new(), 0);
        for members in order.chunk_by(|a, b| key(a) == key(b)) {
            let (start, mut length) = (end, 0);
            for &colour in members {
                positions[colour as usize] = end as u32;
                class_of[colour as usize] = classes.len() as u32;
                length += u64::from(colours[colour as usize].length);
                end += 1;
            }
            new.push(Reverse((length, classes.len())));
            classes.push(Class {
                range: start..end,
                length,
            });
        }
        Self {
            colours,
            order,
            positions,
            class_of,
            classes,
            counted_in: vec![Vec::new(); colours.len()],
            relations: 0,
            pending: Vec::new(),
            new,
        }
    }

    /// Whether `colour` is a class on its own, and so an orbital.
    pub fn is_settled(&self, colour: usize) -> bool {
        self.classes[self.class_of[colour] as usize].range.len() == 1
    }

    /// The colours of the shortest class that has not been passed over by `pass_shortest`.
    pub fn shortest_new(&mut self) -> Option<&[u32]> {
        loop {
            let &Reverse((length, class)) = self.new.peek()?;
            if self.classes[class].length == length {
                return Some(&self.order[self.classes[class].range.clone()]);
            }
            self.new.pop();
        }
    }

    pub fn pass_shortest(&mut self) {
        self.new.pop();
    }

    /// Takes `colour` to be invariant.
    pub fn assume(&mut self, colour: usize, control: &Control) -> Result<()> {
        self.split_off(&[colour as u32]);
        self.propagate(control)
    }

    /// Refines by a relation, now and after every later split. `counts` must hold all non-zero
    /// counts of every colour that is not settled.
    pub fn add_relation(&mut self, counts: &[Count], control: &Control) -> Result<()> {
        let mut terms = Vec::with_capacity(counts.len());
        for &Count { of, counted, count } in counts {
            control.check()?;
            let term = |sum| Term { sum, of, count };
            self.counted_in[counted as usize].push(term(self.relations));
            terms.push(term(self.class_of[counted as usize]));
        }
        self.relations += 1;
        self.split_by(terms, control)?;
        self.propagate(control)
    }

    fn propagate(&mut self, control: &Control) -> Result<()> {
        while let Some(class) = self.pending.pop() {
            let members = &self.order[self.classes[class].range.clone()];
            let terms = members.iter().flat_map(|&z| &self.counted_in[z as usize]);
            let terms = terms.filter(|term| !self.is_settled(term.of as usize));
            self.split_by(terms.copied().collect(), control)?;
        }
        Ok(())
    }

    /// Separates the colours on which any of the sums differs.
    fn split_by(&mut self, mut terms: Vec<Term>, control: &Control) -> Result<()> {
        terms.sort_unstable_by_key(|term| (term.sum, term.of));
        for terms in terms.chunk_by(|a, b| a.sum == b.sum) {
            control.check()?;
            let total = |terms: &[Term]| {
                let (colour, total) = (terms[0].of, terms.iter().map(|term| term.count).sum());
                (self.class_of[colour as usize], total, colour)
            };
            let mut totals: Vec<(u32, u32, u32)> =
                terms.chunk_by(|a, b| a.of == b.of).map(total).collect();
            totals.sort_unstable();
            for alike in totals.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
                let part: Vec<u32> = alike.iter().map(|&(_, _, colour)| colour).collect();
                self.split_off(&part);
            }
        }
        Ok(())
    }

    /// Separates `part`, which lies in one class, from the rest of that class.
    fn split_off(&mut self, part: &[u32]) {
        let class = self.class_of[part[0] as usize] as usize;
        let range = self.classes[class].range.clone();
        if part.len() == range.len() {
            return;
        }
        for (&colour, position) in part.iter().zip(range.clone()) {
            let from = self.positions[colour as usize];
            self.positions[self.order[position] as usize] = from;
            self.positions[colour as usize] = position as u32;
            self.order.swap(position, from as usize);
        }
        let middle = range.start + part.len();
        let (mut smaller, mut larger) = (range.start..middle, middle..range.end);
        if smaller.len() > larger.len() {
            std::mem::swap(&mut smaller, &mut larger);
        }
        let (new_class, mut length) = (self.classes.len(), 0);
        for &colour in &self.order[smaller.clone()] {
            self.class_of[colour as usize] = new_class as u32;
            length += u64::from(self.colours[colour as usize].length);
        }
        self.classes[class].range = larger;
        self.classes[class].length -= length;
        self.classes.push(Class {
            range: smaller,
            length,
        });
        self.pending.push(new_class);
        for class in [class, new_class] {
            self.new.push(Reverse((self.classes[class].length, class)));
        }
    }
}
