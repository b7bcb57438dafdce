//! Bases, matrices, characters and projections.

use super::*;

fn permutation_matrix(g: &Permutation) -> Dense {
    tabulate(g.degree(), |i, j| {
        i64::from(g.images()[i] as usize == j).into()
    })
}

#[test]
fn the_change_of_basis_shows_the_matrices_whose_traces_are_the_characters() {
    let rng = &mut Rng::with_seed(1);
    for case in cases() {
        let wedderburn = case.wedderburn();
        let degree = case.group.degree();
        let element = [case.random_member(rng)];
        let characters = case.characters(&element).unwrap();
        let mut diagonal = tabulate(degree, |_, _| 0.into());
        let mut bases = Vec::new();
        for (c, component) in case.components() {
            let block = dense(&wedderburn.matrices(c, &element).unwrap()[0]);
            assert_eq!([trace(&block)], characters[c][..]);
            for (copy, projector) in component.projectors.iter().enumerate() {
                let basis = dense(&wedderburn.basis(c, Some(copy)).unwrap());
                let projector = case.matrix(projector.coefficients().unwrap());
                assert_eq!(times(&basis, &projector), basis);
                let start = bases.len();
                for (row, entries) in diagonal[start..].iter_mut().zip(&block) {
                    row[start..start + block.len()].clone_from_slice(entries);
                }
                bases.extend(basis);
            }
        }
        let [matrix, inverse] = wedderburn.change_of_basis().unwrap().each_ref().map(dense);
        assert_eq!(inverse, bases);
        let identity = tabulate(degree, |i, j| i64::from(i == j).into());
        assert_eq!(times(&bases, &matrix), identity);
        let moved = times(&bases, &permutation_matrix(&element[0]));
        assert_eq!(times(&moved, &matrix), diagonal, "{:?}", case.group);
    }
}

/// The larger groups are projected through a frame, and the smaller ones directly.
#[test]
fn a_projection_is_the_product_with_the_projector() {
    let rng = &mut Rng::with_seed(2);
    let larger = [groups::subsets(10, 4), corpus("m11-165"), corpus("a5-60")];
    for case in cases().chain(larger.map(Case::new)) {
        let vector = [random_numbers(case.group.degree(), rng)];
        for (c, component) in case.components() {
            let last = component.multiplicity - 1;
            let primitive = component.projectors[last].coefficients().unwrap();
            for (copy, projector) in [(None, &component.central[..]), (Some(last), primitive)] {
                let image = case.wedderburn().project(c, copy, &vector[0]).unwrap();
                assert_eq!(image.powers, times(&vector, &case.matrix(projector)));
            }
        }
    }
}

#[test]
fn a_permutation_is_taken_exactly_if_it_preserves_the_orbitals() {
    let (rng, mut counts) = (&mut Rng::with_seed(3), [0, 0]);
    // Here a component is a cheaper witness than any orbital graph.
    let larger = [groups::subsets(11, 5), corpus("m22-770")];
    for case in cases().chain(larger.map(Case::new)) {
        let degree = case.group.degree();
        let rows: Vec<_> = (0..degree as u32).map(|i| case.orbitals.row(i)).collect();
        for swaps in [0, 0, 1, 1, 1, 2, 5] {
            let mut images = case.random_member(rng).images().to_vec();
            for _ in 0..swaps {
                images.swap(rng.usize(..degree), rng.usize(..degree));
            }
            let keeps =
                |i: usize, j: usize| rows[images[i] as usize][images[j] as usize] == rows[i][j];
            let preserves = (0..degree).all(|i| (0..degree).all(|j| keeps(i, j)));
            let outcome = case
                .wedderburn()
                .check_members(&[Permutation::new(images).unwrap()]);
            assert_eq!(outcome.is_ok(), preserves, "{outcome:?}");
            counts[usize::from(preserves)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 50), "{counts:?}");
}

#[test]
fn conjugates_of_a_subgroup_with_the_same_orbits_are_not_mistaken_for_it() {
    // Multiplying by a non-square swaps the Paley graph with its complement.
    let case = Case::new(groups::affine(13, 4));
    let scale = |factor: u32| [Permutation::new(groups::map(13, |x| x * factor % 13)).unwrap()];
    assert!(case.characters(&scale(3)).is_ok());
    let refusal = case.characters(&scale(2));
    assert!(matches!(refusal, Err(Error::Input(text)) if text.contains("not in the group")));
}
