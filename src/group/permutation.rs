//! Permutations, and groups given by generators. Points are 0-based; messages count from 1.

use crate::base::{Error, Result, max_degree};

/// A bijection of `0..degree`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Permutation(Vec<u32>);

impl Permutation {
    /// The permutation that takes `i` to `images[i]`.
    ///
    /// # Errors
    /// [`Error::Input`] names the first entry that is out of range or repeated.
    pub fn new(images: Vec<u32>) -> Result<Self> {
        let degree = images.len();
        let mut seen = vec![0u64; degree.div_ceil(64)];
        for (index, &image) in images.iter().enumerate() {
            let (entry, point) = (index + 1, image as usize + 1);
            if point > degree {
                return Err(Error::Input(format!(
                    "entry {entry} is {point}, beyond the degree {degree}"
                )));
            }
            let (word, bit) = (&mut seen[image as usize / 64], 1 << (image % 64));
            if *word & bit != 0 {
                let first = images.iter().take_while(|&&other| other != image).count() + 1;
                return Err(Error::Input(format!(
                    "entry {entry} repeats the point {point} of entry {first}"
                )));
            }
            *word |= bit;
        }
        Ok(Self(images))
    }

    /// The image of each point.
    pub fn images(&self) -> &[u32] {
        &self.0
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.0.len()
    }
}

/// A permutation group on `0..degree`, acting on the right.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Group {
    degree: usize,
    generators: Vec<Permutation>,
}

impl Group {
    /// The group that `generators` generate; there may be none.
    ///
    /// # Errors
    /// [`Error::Input`] if the degree is 0 or a generator has another degree, and
    /// [`Error::Limit`] above the degree that memory allows, which is at least 100,000,000.
    pub fn new(degree: usize, generators: Vec<Permutation>) -> Result<Self> {
        if degree == 0 {
            return Err(Error::Input("the degree must be at least 1".into()));
        }
        if degree > max_degree() {
            return Err(Error::Limit(format!(
                "the degree {degree} is above the limit of {limit}",
                limit = max_degree()
            )));
        }
        if let Some(index) = generators.iter().position(|g| g.degree() != degree) {
            return Err(Error::Input(format!(
                "generator {} has degree {}, but the group has degree {degree}",
                index + 1,
                generators[index].degree()
            )));
        }
        Ok(Self { degree, generators })
    }

    /// The number of points.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The generators, as given.
    pub fn generators(&self) -> &[Permutation] {
        &self.generators
    }

    /// The images of each generator.
    pub(crate) fn images(&self) -> Vec<&[u32]> {
        self.generators.iter().map(Permutation::images).collect()
    }

    /// The group of the permutations that have these `images`.
    pub(crate) fn from_images(degree: usize, images: Vec<Vec<u32>>) -> Result<Self> {
        let generators = images.into_iter().map(Permutation::new);
        Self::new(degree, generators.collect::<Result<_>>()?)
    }
}
