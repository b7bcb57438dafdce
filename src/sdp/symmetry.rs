//! The symmetries of a program: signed permutations of its rows that keep the objective, and permute the
//! constraints up to sign.

use rustc_hash::FxHashMap;

use super::{Entry, Precision, Program, mix, sign};
use crate::base::{Control, Error, Result};

/// An index, and whether it is negated.
pub(super) type Signed = (u32, bool);

pub(super) struct Symmetry {
    pub rows: Vec<Signed>,
    /// A constraint that repeats an earlier one stays where it is.
    pub constraints: Vec<Signed>,
}

/// A program, prepared for checking many candidates.
pub(super) struct Checker<'a> {
    pub program: &'a Program,
    /// For each block, the value that the objective has at most places off the diagonal.
    pub backgrounds: Vec<f64>,
    /// The objective without that value, and with its zeros where that is not 0.
    pub exceptions: Vec<Entry>,
    pub objective: Precision,
    pub constraints: Precision,
    /// For each constraint, the first that equals it or its negative.
    pub firsts: Vec<u32>,
    /// Those first ones, by their hashes.
    by_hash: FxHashMap<u64, u32>,
}

impl Precision {
    fn hash(self, entries: impl Iterator<Item = Entry>, right_side: f64, factor: f64) -> u64 {
        let term = |entry: Entry| {
            let [i, j] = entry.place.map(u64::from);
            mix(&[i << 32 | j, self.key(factor * entry.value)])
        };
        let side = mix(&[self.key(factor * right_side)]);
        entries.map(term).fold(side, u64::wrapping_add)
    }

    fn holds(self, matrix: &[Entry], entry: Entry, factor: f64) -> bool {
        let place = matrix.binary_search_by_key(&entry.place, |other| other.place);
        place.is_ok_and(|place| self.key(matrix[place].value) == self.key(factor * entry.value))
    }
}

/// Where a signed permutation takes a signed index.
pub(super) fn apply(map: &[Signed], (index, is_negative): Signed) -> Signed {
    let (image, flips) = map[index as usize];
    (image, is_negative ^ flips)
}

/// The entry that is `value` between two signed rows.
pub(super) fn signed_entry([(i, first), (j, second)]: [Signed; 2], value: f64) -> Entry {
    Entry::new([i.min(j), i.max(j)], value * sign(first != second))
}

fn moved(rows: &[Signed], entry: &Entry) -> Entry {
    signed_entry(entry.place.map(|row| rows[row as usize]), entry.value)
}

impl<'a> Checker<'a> {
    pub fn new(program: &'a Program) -> Self {
        let (mut backgrounds, mut exceptions) = (vec![0.0; program.sizes.len()], Vec::new());
        let mut rest = &program.matrices[0][..];
        let objective = Precision::of(rest.iter().map(|entry| entry.value));
        let key = |value| objective.key(value);
        for (block, background) in backgrounds.iter_mut().enumerate() {
            let (rows, own);
            rows = program.range(block);
            (own, rest) = rest.split_at(rest.partition_point(|entry| entry.place[0] < rows.end));
            let values = own.iter().filter(|e| !e.is_diagonal()).map(|e| e.value);
            // Boyer and Moore's vote finds a value that has the majority.
            let vote = |(leader, lead): (f64, usize), x: f64| match lead {
                0 => (x, 1),
                _ if key(x) == key(leader) => (leader, lead + 1),
                _ => (leader, lead - 1),
            };
            let leader = values.clone().fold((0.0, 0), vote).0;
            let count = values.filter(|&x| key(x) == key(leader)).count();
            let pairs = rows.len() * (rows.len() - 1) / 2;
            // A background hides signs from the search, which a small block can do without.
            if rows.len() < 32 || 2 * count <= pairs {
                exceptions.extend(own);
                continue;
            }
            *background = leader;
            let mut stored = own.iter().peekable();
            let places = |i| (i..rows.end).map(move |j| [i, j]);
            for place in rows.clone().flat_map(places) {
                let entry = stored.next_if(|entry| entry.place == place);
                let value = entry.map_or(0.0, |entry| entry.value);
                if key(value) != key(if place[0] == place[1] { 0.0 } else { leader }) {
                    exceptions.push(Entry { place, value });
                }
            }
        }
        let entries = program.matrices[1..].iter().flatten();
        let values = entries.map(|entry| entry.value);
        let mut checker = Self {
            program,
            backgrounds,
            exceptions,
            objective,
            constraints: Precision::of(values.chain(program.right_sides.iter().copied())),
            firsts: Vec::new(),
            by_hash: FxHashMap::default(),
        };
        for (index, (entries, &b)) in (0..).zip(program.equations()) {
            let earlier = checker.find(entries.iter().copied(), b);
            checker.firsts.push(earlier.map_or(index, |first| first.0));
            if earlier.is_none() {
                let hash = checker.constraints.hash(entries.iter().copied(), b, 1.0);
                checker.by_hash.insert(hash, index);
            }
        }
        checker
    }

    /// Whether the constraint at `index` is an earlier one, or its negative.
    pub fn is_repeat(&self, index: usize) -> bool {
        self.firsts[index] as usize != index
    }

    /// The first constraint that has these `entries` and the right side `b`, or their negatives.
    fn find(
        &self,
        entries: impl ExactSizeIterator<Item = Entry> + Clone,
        b: f64,
    ) -> Option<Signed> {
        let precision = self.constraints;
        let with_sign = |is_negative: bool| {
            let factor = sign(is_negative);
            let hash = precision.hash(entries.clone(), b, factor);
            let index = *self.by_hash.get(&hash)?;
            let other = &self.program.matrices[index as usize + 1];
            let right_side = self.program.right_sides[index as usize];
            let is_equal = other.len() == entries.len()
                && precision.key(right_side) == precision.key(factor * b)
                && entries.clone().all(|e| precision.holds(other, e, factor));
            is_equal.then_some((index, is_negative))
        };
        with_sign(false).or_else(|| with_sign(true))
    }

    /// The symmetry that moves the `rows` so, or what it breaks.
    pub fn check(&self, mut rows: Vec<Signed>, control: &Control) -> Result<Symmetry> {
        let (program, mut keeps_backgrounds) = (self.program, true);
        let broken = |what: String| Err(Error::Input(what));
        for block in 0..program.sizes.len() {
            let range = program.range(block);
            let own = &mut rows[range.start as usize..range.end as usize];
            let (target, is_scalar) = (program.block_of(own[0].0), program.is_scalar(block));
            let fits = |row: &Signed| match is_scalar {
                true => program.is_scalar(program.block_of(row.0)),
                false => {
                    program.sizes[target] == program.sizes[block]
                        && program.range(target).contains(&row.0)
                }
            };
            if !own.iter().all(fits) {
                return broken(format!(
                    "it does not take block {} to a block of its kind and size",
                    block + 1
                ));
            }
            // A sign that a whole block shares changes nothing.
            let is_unsigned = is_scalar || own.iter().all(|row| row.1 == own[0].1);
            own.iter_mut().for_each(|row| row.1 &= !is_unsigned);
            let background = self.backgrounds[block];
            keeps_backgrounds &= self.objective.key(background)
                == self.objective.key(self.backgrounds[target])
                && (is_unsigned || background == 0.0);
        }
        let objective = match keeps_backgrounds {
            true => &self.exceptions,
            false => &program.matrices[0],
        };
        let is_changed = |e: &&Entry| !self.objective.holds(objective, moved(&rows, e), 1.0);
        if let Some(entry) = objective.iter().find(is_changed) {
            let (block, [i, j]) = program.position(entry.place);
            return broken(format!(
                "it changes the objective, at the entry ({i}, {j}) of block {block}"
            ));
        }
        let mut constraints = Vec::with_capacity(program.constraints());
        for (entries, &b) in program.equations() {
            control.check()?;
            if self.is_repeat(constraints.len()) {
                constraints.push((constraints.len() as u32, false));
                continue;
            }
            let Some(found) = self.find(entries.iter().map(|entry| moved(&rows, entry)), b) else {
                let number = constraints.len() + 1;
                return broken(format!(
                    "it takes constraint {number} to none of the constraints"
                ));
            };
            constraints.push(found);
        }
        Ok(Symmetry { rows, constraints })
    }
}

/// For each of `count` items, the first of its orbit and the sign that takes it there. It is `None` if
/// the item is its own negative.
pub(super) fn orbits(count: usize, maps: &[&[Signed]]) -> Vec<Option<Signed>> {
    let mut parents = Vec::from_iter((0..count as u32).map(|item| (item, false)));
    let mut cancels = vec![false; count];
    let find = |parents: &mut [Signed], item: usize| {
        let mut at = (item as u32, false);
        while parents[at.0 as usize].0 != at.0 {
            parents[at.0 as usize] = apply(parents, parents[at.0 as usize]);
            at = apply(parents, at);
        }
        (at.0 as usize, at.1)
    };
    for (item, &(image, is_negative)) in maps.iter().flat_map(|map| map.iter().enumerate()) {
        let (a, first) = find(&mut parents, item);
        let (b, second) = find(&mut parents, image as usize);
        let differs = first ^ second ^ is_negative;
        cancels[a.min(b)] |= cancels[a.max(b)] || (a == b && differs);
        if a != b {
            parents[a.max(b)] = (a.min(b) as u32, differs);
        }
    }
    let root = |item| {
        let (root, sign) = find(&mut parents, item);
        (!cancels[root]).then_some((root as u32, sign))
    };
    (0..count).map(root).collect()
}
