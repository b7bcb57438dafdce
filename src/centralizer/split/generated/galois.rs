//! From central idempotents modulo one prime to exact Galois orbits. Other primes give the action.

use std::collections::HashMap;

use fastrand::Rng;
use num_integer::Integer;
use rayon::prelude::*;

use super::Finder;
use crate::arith::modular::univariate;
use crate::arith::{AbelianField, PrimeField, factors, multiply_mod, unit_generators};
use crate::base::Result;
use crate::centralizer::algebra::{Operator, Reduction};
use crate::centralizer::split::recognize::{self, Characters, GaloisClass, WEIGHTED_BOUND};
use crate::centralizer::split::unlucky;

/// A component modulo the prime.
struct Residual {
    multiplicity: usize,
    dimension: usize,
    /// The values of the character at the transposed orbitals.
    values: Vec<u64>,
}

impl Finder<'_> {
    /// `None` if a character field does not lie among the roots of unity of the modulus.
    pub(super) fn recognize(
        &self,
        idempotents: Vec<Vec<u64>>,
        parts: &[Vec<u64>],
        rng: &mut Rng,
    ) -> Result<Option<Vec<(GaloisClass, Characters)>>> {
        let (algebra, field) = (self.job.algebra, self.reduction.field);
        let (mut rational, mut others) = (Vec::new(), Vec::new());
        for (e, part) in idempotents.into_iter().zip(parts) {
            self.job.control.check()?;
            let (trace, multiplicity) = (self.reduction.trace(&e) as usize, part.len() - 1);
            if !(1..=algebra.degree()).contains(&trace) || trace % multiplicity != 0 {
                return Err(unlucky("an idempotent had no whole trace"));
            }
            let dimension = trace / multiplicity;
            let values = field.scaled(field.invert(dimension as u64), &self.reduction.traces(&e));
            let bound = (multiplicity * algebra.degree()) as u64;
            let list = match field.bounded(&values, bound) {
                Some(_) => &mut rational,
                None => &mut others,
            };
            list.push(Residual {
                multiplicity,
                dimension,
                values,
            });
        }
        let actions = self.galois_action(&others, rng)?;
        let mut seen = vec![false; others.len()];
        let alone = |one| (AbelianField::rationals(), vec![one]);
        let mut tasks: Vec<_> = rational.iter().map(alone).collect();
        while let Some(first) = seen.iter().position(|&seen| !seen) {
            let Some((abelian, order)) = self.orbit(first, &actions)? else {
                return Ok(None);
            };
            order.iter().for_each(|&j| seen[j] = true);
            tasks.push((abelian, order.iter().map(|&j| &others[j]).collect()));
        }
        let exact = |(abelian, members): (_, Vec<_>)| self.exact(abelian, &members);
        tasks.into_par_iter().map(exact).collect()
    }

    fn exact(
        &self,
        abelian: AbelianField,
        members: &[&Residual],
    ) -> Result<Option<(GaloisClass, Characters)>> {
        let (job, field, first) = (self.job, self.reduction.field, members[0]);
        let mut sum = vec![0; first.values.len()];
        members
            .iter()
            .for_each(|member| field.add_multiple(&mut sum, 1, &member.values));
        let bound = (members.len() * first.multiplicity * job.algebra.degree()) as u64;
        let Some(sum) = field.bounded(&sum, bound) else {
            return Ok(None);
        };
        let set = Characters::with_sum(job.algebra, first.multiplicity, first.dimension, sum);
        let images: Vec<&[u64]> = members.iter().map(|member| &member.values[..]).collect();
        let values = match members.len() {
            1 => None,
            _ => match recognize::from_images(job, &set, (&abelian, field), &images)? {
                None => return Ok(None),
                values => values,
            },
        };
        Ok(Some((GaloisClass::new(job, &set, abelian, values)?, set)))
    }

    /// How each generator of the units modulo the modulus permutes the `components`.
    ///
    /// A central T with whole traces has an eigenvalue θ on each, and modulo a prime q the power T^q
    /// has the eigenvalue of the conjugate under ζ -> ζ^q. Its traces are as small as those of T.
    fn galois_action(
        &self,
        components: &[Residual],
        rng: &mut Rng,
    ) -> Result<Vec<(u64, Vec<usize>)>> {
        let (job, field) = (self.job, self.reduction.field);
        let Some(least) = components.iter().map(|c| c.dimension).min() else {
            return Ok(Vec::new());
        };
        let copies: usize = components.iter().map(|c| c.multiplicity).sum();
        let bound = (copies * job.algebra.degree()) as u64;
        let form = field.integers(&recognize::random_form(job.algebra, bound, least, rng));
        let [mut identity, mut weighted] = [(); 2].map(|()| vec![0; form.len()]);
        let mut places = HashMap::new();
        for (j, c) in components.iter().enumerate() {
            let theta = field.dot(&form, &c.values);
            field.add_multiple(&mut identity, c.dimension as u64, &c.values);
            field.add_multiple(&mut weighted, theta, &c.values);
            places.insert(field.mul(theta, field.invert(c.dimension as u64)), j);
        }
        let lifted = |field: PrimeField, x: &[u64]| {
            (field.bounded(x, WEIGHTED_BOUND))
                .ok_or_else(|| unlucky("a central element was not whole"))
        };
        let (identity, weighted) = (lifted(field, &identity)?, lifted(field, &weighted)?);
        let action = |(a, mut rng): (u64, Rng)| {
            let other = job.reduction(PrimeField::random(self.modulus, a, &mut rng));
            let power = self.frobenius(&other, (&identity, &weighted), &mut rng)?;
            let traces = lifted(other.field, &other.traces(&power))?;
            let power = self.reduction.with_integer_traces(&traces);
            let power = job.algebra.transposed(&power);
            let place = |c: &Residual| {
                let trace = field.dot(&power, &c.values);
                let value = field.mul(trace, field.invert(c.multiplicity as u64));
                (places.get(&value).copied()).ok_or_else(|| unlucky("a conjugate was missing"))
            };
            Ok((a, components.iter().map(place).collect::<Result<_>>()?))
        };
        let units = unit_generators(self.modulus);
        let tasks: Vec<_> = units.into_iter().map(|a| (a, rng.fork())).collect();
        tasks.into_par_iter().map(action).collect()
    }

    /// T^q, for the central T and the identity of its ideal that have these traces. T is h(x), and h
    /// is the quotient of the series of the traces of T x^i by that of the x^i.
    fn frobenius(
        &self,
        reduction: &Reduction,
        (identity, t): (&[i64], &[i64]),
        rng: &mut Rng,
    ) -> Result<Vec<u64>> {
        let field = reduction.field;
        let x = Operator::random(reduction, self.level, rng)?;
        let [identity, t] = [identity, t].map(|traces| reduction.with_integer_traces(traces));
        let special = || unlucky("a random element had a double root");
        let (f, powers) = self.cyclic(reduction, &x, &identity)?.ok_or_else(special)?;
        let [below, above] = [&identity, &t].map(|y| {
            let form = reduction.trace_form(y);
            let series: Vec<u64> = powers.iter().map(|power| field.dot(&form, power)).collect();
            univariate::numerator(field, &f, &series)
        });
        let inverse = univariate::inverse_mod(field, &below, &f).ok_or_else(special)?;
        let h = univariate::product_mod(field, &above, &inverse, &f);
        let image = univariate::power_mod(field, &h, field.prime(), &f, self.job.control)?;
        Ok(field.combine(identity.len(), &image, &powers))
    }

    /// The field of the component `first`, and its image under each automorphism.
    fn orbit(
        &self,
        first: usize,
        actions: &[(u64, Vec<usize>)],
    ) -> Result<Option<(AbelianField, Vec<usize>)>> {
        let cycle = |action: &[usize]| {
            let images = std::iter::successors(Some(action[first]), |&j| Some(action[j]));
            let others = images.take(action.len()).take_while(|&j| j != first);
            1 + others.count() as u64
        };
        let mut conductor = 1;
        for (p, e) in factors(self.modulus) {
            let local = actions.iter().filter(|(a, _)| a % p.pow(e) != 1);
            for (a, action) in local.filter(|(_, action)| action[first] != first) {
                let is_sign = p == 2 && a % 4 == 3;
                let wild = cycle(action).gcd(&if is_sign { 1 } else { p.pow(e) });
                conductor = conductor.lcm(&(wild * if p == 2 { 4 } else { p }));
            }
        }
        // Each generator for the conductor is a power of one for the modulus.
        let as_power = |unit: u64| {
            actions.iter().find_map(|(a, action)| {
                let times_a = |&b: &u64| Some(multiply_mod(b, *a, conductor));
                let powers = std::iter::successors(Some(a % conductor), times_a);
                let exponent = powers.take_while(|&b| b != 1).position(|b| b == unit)?;
                Some((action, exponent + 1))
            })
        };
        let powers = unit_generators(conductor).into_iter().map(as_power);
        let Some(powers) = powers.collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        AbelianField::from_orbit(conductor, first, |&j, i, _| {
            Ok((0..powers[i].1).fold(j, |j, _| powers[i].0[j]))
        })
    }
}
