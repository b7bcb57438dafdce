//! Checks that given elements preserve all that commutes with the group, and restricts them to the
//! types.
//!
//! Such an element acts alike on the orbits of one type, preserves the orbitals of each cover, and
//! has the same matrix on an irreducible in any type as in its source.

use std::collections::BTreeMap;

use super::{TypeSplit, each_type};
use crate::base::{Control, Error, Result, each};
use crate::group::{Layout, Monomial, Permutation, Representation};
use crate::module::isotypic::Part;
use crate::module::space::check_degree;

/// Up to so many pairs between two types are all looked at.
const FEW_PAIRS: usize = 1 << 20;

fn stranger(index: usize, fault: &str) -> Error {
    let number = index + 1;
    Error::Input(format!("element {number} is not in the group: {fault}"))
}

/// For each type, the `elements` on its cover.
pub(super) fn on_covers(
    types: &TypeSplit,
    layout: &Layout,
    elements: &Representation,
    control: &Control,
) -> Result<Vec<Vec<Permutation>>> {
    Members { types, layout }.on_covers(elements, control)
}

struct Members<'a> {
    types: &'a TypeSplit,
    layout: &'a Layout,
}

impl Members<'_> {
    fn on_covers(
        &self,
        elements: &Representation,
        control: &Control,
    ) -> Result<Vec<Vec<Permutation>>> {
        let Representation::Monomial(given) = elements else {
            let cause = "the group is made of permutations, and the elements are matrices";
            return Err(Error::Input(cause.into()));
        };
        check_degree(elements, self.layout.degree())?;
        let restricted = each_type(&self.layout.types, control, |ty, _, control| {
            let own = (0..elements.generator_count())
                .map(|index| self.on_cover(ty, given, index, control));
            let own = own.collect::<Result<Vec<_>>>()?;
            match self.types.rings[ty].wedderburn(control).check_members(&own) {
                Err(Error::Input(fault)) => {
                    let point = self.layout.least_point(ty) + 1;
                    let place = format!("counted within the orbit of the point {point}");
                    Err(Error::Input(format!("{fault}, {place}")))
                }
                outcome => outcome.map(|()| own),
            }
        })?;
        self.check_between_types(&restricted, control)?;
        Ok(restricted)
    }

    fn on_cover(
        &self,
        ty: usize,
        elements: &Monomial,
        index: usize,
        control: &Control,
    ) -> Result<Permutation> {
        let layout = self.layout;
        let own = &self.layout.types[ty];
        let images = elements.group().generators()[index].images();
        if !layout.root.is_multiple_of(elements.root()) {
            let root = elements.root();
            let is_foreign = |x| {
                !(elements.phase(index, x) as u64 * layout.root as u64).is_multiple_of(root as u64)
            };
            if (0..images.len() as u32).any(is_foreign) {
                let fault = "it has a phase that no element of the group has";
                return Err(stranger(index, fault));
            }
        }
        let mut first: Vec<u32> = Vec::with_capacity(own.length);
        for &orbit in &layout.members[ty] {
            control.check()?;
            for (local, &x) in layout.orbit(orbit as usize).iter().enumerate() {
                let y = images[x as usize];
                let root = u64::from(layout.root);
                let target = layout.locate(y);
                let point = x + 1;
                if target.orbit != orbit as usize {
                    let fault = format!("it takes the point {point} out of its orbit");
                    return Err(stranger(index, &fault));
                }
                let phase = u64::from(elements.phase(index, x)) * root / u64::from(elements.root());
                let phase =
                    (phase + u64::from(layout.gauge(x) + layout.root - layout.gauge(y))) % root;
                let step = root / own.sheets as u64;
                let image = target.local + (phase / step) as u32 * own.length as u32;
                if local == first.len() {
                    first.push(image);
                }
                if phase % step != 0 || first[local] != image {
                    let fault = "does not fit what it does elsewhere";
                    let fault = format!("what it does to the point {point} {fault}");
                    return Err(stranger(index, &fault));
                }
            }
        }
        let degree = own.cover.degree() as u32;
        let sheet = |start: u32| first.iter().map(move |image| (image + start) % degree);
        Permutation::new((0..degree).step_by(own.length).flat_map(sheet).collect())
    }

    /// If the orbitals from the points S of a basis to another type are preserved, then so are the
    /// rows S of each intertwiner, which are the bases there.
    fn check_between_types(
        &self,
        restricted: &[Vec<Permutation>],
        control: &Control,
    ) -> Result<()> {
        let is_generator = |index: usize, place: usize| {
            let mut types = restricted.iter().zip(&self.types.rings);
            types.all(|(own, ring)| own[index] == ring.group.generators()[place])
        };
        let generators = self.layout.types[0].cover.generators().len();
        let mut suspects: Vec<usize> = (0..restricted[0].len()).collect();
        suspects.retain(|&index| !(0..generators).any(|place| is_generator(index, place)));
        if suspects.is_empty() {
            return Ok(());
        }
        let misfit = |index: usize, types: [usize; 2]| {
            let [first, second] = types.map(|ty| self.layout.least_point(ty) + 1);
            let orbits = format!("the orbits of the points {first} and {second}");
            stranger(index, &format!("it acts as different elements on {orbits}"))
        };
        let mut shared = BTreeMap::<[usize; 2], Vec<usize>>::new();
        for irreducible in &self.types.components {
            let source = irreducible.source;
            // A linear character's projector has its value at (i^g, i), up to a positive factor.
            let value = |part: Part, index: usize| {
                let ring = &self.types.rings[part.ty];
                let image = restricted[part.ty][index].images()[0];
                let r = ring.orbitals.orbital_of(image, 0);
                &self.types.central(part).central[r] * &(ring.group.degree() as i64).into()
            };
            for &part in irreducible.parts.iter().filter(|&&part| part != source) {
                control.check()?;
                let types = [source.ty, part.ty];
                let differs = |&&i: &&usize| value(source, i) != value(part, i);
                if irreducible.dimension > 1 {
                    shared.entry(types).or_default().push(source.component);
                } else if let Some(&i) = suspects.iter().find(differs) {
                    return Err(misfit(i, types));
                }
            }
        }
        let shared: Vec<_> = shared.into_iter().collect();
        let check = |(types, components): &([usize; 2], Vec<usize>)| {
            let both = self.types.pair(*types, control)?;
            let offset = self.types.rings[types[0]].group.degree() as u32;
            let columns: Vec<u32> = (offset..both.degree() as u32).collect();
            for i in self.telling_rows(types[0], components, columns.len(), control)? {
                control.check()?;
                let colours = both.orbitals_in_row(i, &columns);
                for &index in &suspects {
                    let [g, h] = types.map(|ty| restricted[ty][index].images());
                    let images: Vec<u32> = h.iter().map(|j| j + offset).collect();
                    if both.orbitals_in_row(g[i as usize], &images) != colours {
                        return Err(misfit(index, *types));
                    }
                }
            }
            Ok(())
        };
        // The first fault in the order of the pairs does not depend on the threads.
        let outcomes = each("membership", &shared, control, |pair| Ok(check(pair)))?;
        outcomes.into_iter().collect()
    }

    /// Points of a cover whose rows span its `components`.
    fn telling_rows(
        &self,
        ty: usize,
        components: &[usize],
        width: usize,
        control: &Control,
    ) -> Result<Vec<u32>> {
        let ring = &self.types.rings[ty];
        let mut rows = Vec::new();
        let all = || (0..ring.group.degree() as u32).collect();
        if ring.group.degree() * width <= FEW_PAIRS {
            return Ok(all());
        }
        for &component in components {
            if ring.component(component, control)?.needs_extension() {
                return Ok(all());
            }
            rows.extend(ring.wedderburn(control).basis_points(component)?);
        }
        rows.sort_unstable();
        rows.dedup();
        Ok(rows)
    }
}
