//! The critical pairs of a growing basis, pruned by the criteria of Gebauer and Möller.

use super::meter::Meter;
use super::monomials::{self, Id, Monomials, divides, lcm};
use crate::base::Result;

/// Two basis elements whose S-polynomial is still to be reduced.
pub(super) struct Pair {
    pub elements: [usize; 2],
    pub lcm: Id,
    pub degree: usize,
}

#[derive(Default)]
pub(super) struct Pairs {
    /// The leading monomial of each element ever added.
    leads: Vec<Id>,
    /// The elements whose leading monomial no other one divides.
    minimal: Vec<usize>,
    waiting: Vec<Pair>,
}

impl Pairs {
    pub fn minimal(&self) -> &[usize] {
        &self.minimal
    }

    /// The newest minimal element whose leading monomial divides `monomial`.
    pub fn divisor(&self, table: &Monomials, monomial: Id) -> Option<usize> {
        let words = table.words(monomial);
        let mut elements = self.minimal.iter().rev().copied();
        elements.find(|&element| divides(table.words(self.leads[element]), words))
    }

    pub fn least_degree(&self) -> Option<usize> {
        self.waiting.iter().map(|pair| pair.degree).min()
    }

    pub fn take(&mut self, degree: usize) -> impl Iterator<Item = Pair> {
        self.waiting
            .extract_if(.., move |pair| pair.degree == degree)
    }

    /// Adds the next element, whose leading monomial `lead` has no [`Self::divisor`].
    pub fn add(&mut self, table: &mut Monomials, lead: Id, meter: &mut Meter) -> Result<()> {
        let stride = table.stride();
        meter.spend(4 * stride * (self.waiting.len() + 8 * self.minimal.len()))?;
        let words = table.words(lead);
        let lead_of = |element: usize| table.words(self.leads[element]);

        // Chain criterion: (i, j) follows from (i, new) and (j, new) if both have a smaller lcm.
        self.waiting.retain(|pair| {
            let old = table.words(pair.lcm);
            let is_same = |&element: &usize| lcm(lead_of(element), words).eq(old.iter().copied());
            !divides(words, old) || pair.elements.iter().any(is_same)
        });

        let mut lcms = Vec::with_capacity(self.minimal.len() * stride);
        let mut candidates = Vec::with_capacity(self.minimal.len());
        for (index, &element) in self.minimal.iter().enumerate() {
            lcms.extend(lcm(lead_of(element), words));
            let degree = monomials::degree(&lcms[index * stride..]);
            let overlap = monomials::degree(lead_of(element)) + monomials::degree(words) > degree;
            candidates.push((degree, overlap, index));
        }
        let lcm_at = |index: usize| &lcms[index * stride..][..stride];

        // Of the new pairs, one for each minimal lcm is enough. Coprime pairs sort first: they
        // reduce to zero themselves, and so do all that they displace.
        candidates.sort_unstable();
        let mut kept: Vec<(usize, bool, usize)> = Vec::new();
        for candidate in candidates {
            let lcm = lcm_at(candidate.2);
            if !kept.iter().any(|k| divides(lcm_at(k.2), lcm)) {
                kept.push(candidate);
            }
        }
        meter.spend(kept.len() * self.minimal.len())?;
        let new = self.leads.len();
        for (degree, _, index) in kept.into_iter().filter(|&(_, overlap, _)| overlap) {
            self.waiting.push(Pair {
                elements: [self.minimal[index], new],
                lcm: table.insert(lcm_at(index)),
                degree,
            });
        }

        let is_multiple = |old: usize| divides(table.words(lead), table.words(self.leads[old]));
        self.minimal.retain(|&old| !is_multiple(old));
        self.minimal.push(new);
        self.leads.push(lead);
        Ok(())
    }
}
