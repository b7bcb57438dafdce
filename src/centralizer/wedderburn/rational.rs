//! The decomposition over the rationals: one component for each Galois orbit of complex ones.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::Wedderburn;
use super::galois::GaloisOrbit;
use crate::arith::{Cyclotomic, rational_part, scaled};
use crate::base::{Result, require, size};
use crate::centralizer::algebra::Origin;
use crate::centralizer::split::{Component, index_divisor, rational_projectors};

/// All the copies of one irreducible representation over the rationals.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct RationalComponent {
    /// The complex components that it is made of.
    pub members: Vec<usize>,
    /// Over the rationals.
    pub dimension: BigUint,
    /// The number of its rational copies.
    pub multiplicity: usize,
    /// How often the rational irreducible holds each of the complex ones.
    pub schur_index: usize,
    /// If false, no smaller rational projector was found and none is ruled out: the Schur index
    /// and the dimension are multiples of the true ones, and most likely equal to them.
    pub proved: bool,
    /// The projector onto all copies, by orbital. It is empty where the orbitals are not listed.
    pub central: Vec<Cyclotomic>,
    /// Symmetric, mutually orthogonal projectors onto the copies, if such were found.
    pub projectors: Option<Vec<Vec<Cyclotomic>>>,
}

impl Wedderburn<'_> {
    /// The rational components, in the order of their first members.
    pub fn rational(self) -> Result<Vec<RationalComponent>> {
        let families = self.central_families()?;
        let elements = |f: &GaloisOrbit| 1 + self.components()[f.source()].multiplicity;
        let entries = size([families.iter().map(elements).sum(), self.algebra.rank()]);
        let instead = "a rational projector is the sum of the Galois conjugates of a complex one";
        self.check_size("the rational projectors", entries, instead)?;
        self.each("rational components", &families, |f| self.merged(f))
    }

    fn merged(self, family: &GaloisOrbit) -> Result<RationalComponent> {
        let (component, degree) = (&self.components()[family.source()], family.members.len());
        let means: Vec<_> = component.central.iter().map(rational_part).collect();
        let central = scaled(&means, &(degree as i64).into(), self.control)?;
        let dimension = component.exact_dimension(self.algebra) * degree;
        let mut parts = vec![(1, central.clone())];
        if component.multiplicity > 1 {
            parts =
                rational_projectors(self.algebra, self.primitive(family.source())?, self.control)?;
            self.check_parts(&parts, &central, &dimension)?;
        }
        // The Schur index divides the multiplicity in any rational representation, the dimension,
        // and for a group the number of roots of unity in the character field (Benard and Schacher).
        let multiples = parts.iter().map(|part| part.0);
        let multiples = multiples.chain(self.orbit_multiplicities(component));
        let bound = match self.algebra.origin() {
            Origin::Group => (component.dimension).gcd(&(family.field.roots_of_unity() as usize)),
            Origin::Relations => component.dimension,
            Origin::Table => 0,
        };
        let mut index = multiples.fold(bound, |m, n| m.gcd(&n));
        // A quaternionic character is afforded over no real field.
        let mut divisor = if component.indicator < 0 { 2 } else { 1 };
        if index > divisor {
            let primitive = self.primitive(family.source())?;
            if !primitive.needs_extension() {
                index = index.gcd(&(primitive.field.degree / degree));
            }
            divisor = divisor.lcm(&index_divisor(self.algebra, component, self.control)?);
            require(index % divisor == 0, "a local index")?;
        }
        let are_primitive = parts.iter().all(|part| part.0 == index);
        Ok(RationalComponent {
            members: self.conjugates(family.source()),
            dimension: dimension * index,
            multiplicity: component.multiplicity / index,
            schur_index: index,
            proved: index == divisor,
            central,
            projectors: are_primitive.then(|| parts.into_iter().map(|part| part.1).collect()),
        })
    }

    /// The multiplicity of the component in each orbit.
    fn orbit_multiplicities(self, component: &Component) -> impl Iterator<Item = usize> {
        let orbits = component.central[..self.algebra.orbits()].iter();
        orbits.enumerate().filter_map(move |(r, x)| {
            let dimension = component.exact_dimension(self.algebra);
            let count = x * &Cyclotomic::fraction(self.algebra.exact_size(r), dimension);
            count.to_rational()?.to_usize()
        })
    }

    /// Symmetric idempotents whose sum is idempotent are orthogonal. A rational one takes in
    /// equally many copies of each conjugate, so its trace tells how many.
    fn check_parts(
        self,
        parts: &[(usize, Vec<Cyclotomic>)],
        central: &[Cyclotomic],
        dimension: &BigUint,
    ) -> Result<()> {
        let total = |r: usize| Cyclotomic::sum(parts.iter().map(|part| &part.1[r]));
        let mut holds = (0..central.len()).all(|r| total(r) == central[r]);
        for (copies, e) in parts {
            holds = holds
                && e.iter().all(|x| x.conductor() == 1)
                && self.algebra.transposed(e) == *e
                && self.algebra.trace(e) == Cyclotomic::fraction(copies * dimension, 1)
                && self.algebra.product(e, e, self.control)? == *e;
        }
        require(holds, "a rational projector")
    }
}
