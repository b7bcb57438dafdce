//! The paper's order of the orbitals.

use super::colouring::Colour;
use crate::centralizer::algebra::Orbital;
use crate::group::Orbit;

/// The orbitals in order, and their relation to the colours.
#[derive(Clone)]
pub(super) struct Numbering {
    pub list: Vec<Orbital>,
    /// The orbital of each colour.
    pub orbital: Vec<u32>,
    /// The colour of each orbital.
    pub colour: Vec<u32>,
}

impl Numbering {
    /// `colours` must be closed under transposition.
    ///
    /// The colour of (base, least) names its transpose, whose pair is (least, base). Colours come
    /// by base and then by least point, which is the order of those pairs.
    pub fn new(colours: &[Colour], orbits: &[Orbit]) -> Self {
        let (mut order, mut symmetric, mut asymmetric) = (Vec::new(), Vec::new(), Vec::new());
        for (index, colour) in colours.iter().enumerate() {
            if colour.least == orbits[colour.source].base {
                order.push(index);
            } else if colour.transpose == index {
                symmetric.push(index);
            } else if colour.transpose > index {
                asymmetric.extend([colour.transpose, index]);
            }
        }
        order.append(&mut symmetric);
        order.append(&mut asymmetric);
        let mut orbital = vec![0; colours.len()];
        for (&index, r) in order.iter().zip(0..) {
            orbital[index] = r;
        }
        let describe = |&index: &usize| {
            let colour = &colours[index];
            Orbital {
                pair: (colours[colour.transpose].least, orbits[colour.target].base),
                length: colour.length,
                size: colour.size,
                transpose: orbital[colour.transpose] as usize,
                source: colour.source,
                target: colour.target,
            }
        };
        Self {
            list: order.iter().map(describe).collect(),
            colour: order.iter().map(|&index| index as u32).collect(),
            orbital,
        }
    }
}
