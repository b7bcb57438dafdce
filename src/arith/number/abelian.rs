//! Abelian number fields, as quotients of the units modulo a conductor.

use std::collections::HashMap;
use std::hash::Hash;

use num_integer::Integer;
use rustc_hash::FxHashMap;

use super::cyclotomic::Cyclotomic;
use super::integer::{multiply_mod, unit_generators};
use crate::base::{Control, Error, Result};

/// A subfield of the field of the `conductor`-th roots of unity.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct AbelianField {
    conductor: u64,
    /// For each automorphism, one a such that ζ -> ζ^a restricts to it. The identity is first.
    automorphisms: Vec<u64>,
    /// The automorphism of each unit modulo the conductor.
    index: Vec<u32>,
}

const NO_UNIT: u32 = u32::MAX;

impl AbelianField {
    /// The largest conductor. A number of the field can have about that many terms.
    pub const MAX_CONDUCTOR: u64 = 1 << 25;

    pub fn rationals() -> Self {
        Self {
            conductor: 1,
            automorphisms: vec![1],
            index: vec![0],
        }
    }

    /// The field whose automorphisms match the orbit of `start`, and that orbit in their order.
    ///
    /// `act(x, i, a)` applies a, the i-th of the [`unit_generators`]. The answer is `None` if that
    /// is no action of the units.
    pub fn from_orbit<T: Clone + Eq + Hash>(
        conductor: u64,
        start: T,
        mut act: impl FnMut(&T, usize, u64) -> Result<T>,
    ) -> Result<Option<(Self, Vec<T>)>> {
        Self::check_conductor(conductor)?;
        let generators = unit_generators(conductor);
        let mut position = HashMap::from([(start.clone(), 0)]);
        let (mut orbit, mut automorphisms) = (vec![start], vec![1]);
        let mut images: Vec<u32> = Vec::new();
        let mut next = 0;
        while next < orbit.len() {
            for (i, &a) in generators.iter().enumerate() {
                let image = act(&orbit[next], i, a)?;
                images.push(*position.entry(image).or_insert_with_key(|image| {
                    orbit.push(image.clone());
                    automorphisms.push(multiply_mod(automorphisms[next], a, conductor));
                    orbit.len() as u32 - 1
                }));
            }
            next += 1;
        }
        let mut index = vec![NO_UNIT; conductor as usize];
        let mut pending = vec![1 % conductor];
        index[pending[0] as usize] = 0;
        while let Some(unit) = pending.pop() {
            let row = index[unit as usize] as usize * generators.len();
            for (&a, &image) in generators.iter().zip(&images[row..]) {
                let product = unit * a % conductor;
                match std::mem::replace(&mut index[product as usize], image) {
                    NO_UNIT => pending.push(product),
                    known if known != image => return Ok(None),
                    _ => {}
                }
            }
        }
        let field = Self {
            conductor,
            automorphisms,
            index,
        };
        Ok(Some((field, orbit)))
    }

    /// As [`Self::from_orbit`], where `act` is known to be an action.
    pub fn acting<T: Clone + Eq + Hash>(
        conductor: u64,
        start: T,
        mut act: impl FnMut(&T, u64) -> Result<T>,
    ) -> Result<(Self, Vec<T>)> {
        let found = Self::from_orbit(conductor, start, |x, _, a| act(x, a))?;
        Ok(found.expect("Galois conjugation is an action"))
    }

    /// The field that `numbers` generate, and their images under each automorphism.
    pub fn with_conjugates(
        numbers: &[Cyclotomic],
        control: &Control,
    ) -> Result<(Self, Vec<Vec<Cyclotomic>>)> {
        let mut conjugator = Conjugator::default();
        let start = numbers.iter().map(|x| conjugator.number(x)).collect();
        let conductor = Cyclotomic::common_conductor(numbers);
        let (field, orbit) = Self::acting(conductor, start, |list: &Vec<u32>, a| {
            let image = |&x: &u32| control.check().map(|()| conjugator.image(x, a));
            list.iter().map(image).collect()
        })?;
        let values = |list: &Vec<u32>| list.iter().map(|&x| conjugator.value(x)).collect();
        Ok((field, orbit.iter().map(values).collect()))
    }

    /// The images of `numbers` of this field under each automorphism. Each list comes from an earlier
    /// one by a generator, so that a number that recurs is conjugated only a few times.
    pub fn conjugates(
        &self,
        numbers: &[Cyclotomic],
        conjugator: &mut Conjugator,
        control: &Control,
    ) -> Result<Vec<Vec<Cyclotomic>>> {
        let (mut images, mut queue) = (vec![None; self.degree()], vec![0]);
        images[0] = Some(numbers.to_vec());
        let generators = unit_generators(self.conductor);
        while let Some(i) = queue.pop() {
            for &a in &generators {
                control.check()?;
                let j = self.compose(i, a);
                if images[j].is_none() {
                    images[j] = images[i].as_ref().map(|list| conjugator.apply(list, a));
                    queue.push(j);
                }
            }
        }
        Ok(images.into_iter().flatten().collect())
    }

    /// The field that `numbers` generate.
    pub fn of<'a>(
        numbers: impl IntoIterator<Item = &'a Cyclotomic>,
        control: &Control,
    ) -> Result<Self> {
        let irrational = numbers.into_iter().filter(|x| x.conductor() > 1);
        let numbers: Vec<_> = irrational.cloned().collect();
        Ok(Self::with_conjugates(&numbers, control)?.0)
    }

    /// The smallest field that holds both.
    pub fn join(&self, other: &Self) -> Result<Self> {
        let conductor = self.conductor.lcm(&other.conductor);
        let act = |&(i, j): &(usize, usize), a: u64| Ok((self.compose(i, a), other.compose(j, a)));
        Ok(Self::acting(conductor, (0, 0), act)?.0)
    }

    /// Refuses a conductor above the limit.
    pub fn check_conductor(conductor: u64) -> Result<()> {
        if conductor > Self::MAX_CONDUCTOR {
            return Err(Error::Limit(format!(
                "these numbers need a conductor of {conductor} or more, above the limit of {}",
                Self::MAX_CONDUCTOR
            )));
        }
        Ok(())
    }

    pub fn conductor(&self) -> u64 {
        self.conductor
    }

    pub fn degree(&self) -> usize {
        self.automorphisms.len()
    }

    pub fn automorphisms(&self) -> &[u64] {
        &self.automorphisms
    }

    /// The position of ζ -> ζ^a among the automorphisms.
    pub fn position(&self, a: u64) -> usize {
        self.index[(a % self.conductor) as usize] as usize
    }

    /// The position of automorphism `i` followed by ζ -> ζ^a.
    pub fn compose(&self, i: usize, a: u64) -> usize {
        self.position(multiply_mod(self.automorphisms[i], a, self.conductor))
    }

    /// The units that fix the field.
    pub fn kernel(&self) -> Vec<u64> {
        Vec::from_iter((0..self.conductor).filter(|&a| self.position(a) == 0))
    }

    pub fn is_real(&self) -> bool {
        self.position(self.conductor - 1) == 0
    }

    /// The number of roots of unity in the field.
    pub fn roots_of_unity(&self) -> u64 {
        let fixed = |m: u64, h: &u64| m.gcd(&(h + self.conductor - 1));
        self.kernel().iter().fold(self.conductor, fixed).lcm(&2)
    }
}

/// Conjugates numbers, computing and storing each distinct one once.
///
/// The conjugates of a projector share most of their coefficients, in another order.
#[derive(Default)]
pub(crate) struct Conjugator {
    values: Vec<Cyclotomic>,
    numbers: FxHashMap<Cyclotomic, u32>,
    /// For each exponent, the images of the numbers that it has met.
    images: FxHashMap<u64, FxHashMap<u32, u32>>,
}

impl Conjugator {
    fn number(&mut self, x: &Cyclotomic) -> u32 {
        if let Some(&number) = self.numbers.get(x) {
            return number;
        }
        let number = self.values.len() as u32;
        self.values.push(x.clone());
        self.numbers.insert(x.clone(), number);
        number
    }

    fn value(&self, number: u32) -> Cyclotomic {
        self.values[number as usize].clone()
    }

    fn image(&mut self, number: u32, a: u64) -> u32 {
        let x = &self.values[number as usize];
        if x.conductor() == 1 {
            return number;
        }
        let a = a % x.conductor();
        if let Some(&image) = self.images.get(&a).and_then(|known| known.get(&number)) {
            return image;
        }
        let image = self.number(&x.galois(a));
        self.images.entry(a).or_default().insert(number, image);
        image
    }

    /// The images of `numbers` under ζ -> ζ^a.
    pub fn apply(&mut self, numbers: &[Cyclotomic], a: u64) -> Vec<Cyclotomic> {
        let image = |x: &Cyclotomic| {
            if x.conductor() == 1 {
                return x.clone();
            }
            let number = self.number(x);
            let image = self.image(number, a);
            self.value(image)
        };
        numbers.iter().map(image).collect()
    }
}
