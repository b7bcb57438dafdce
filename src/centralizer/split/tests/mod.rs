//! The split against the definitions, and each method against the others.

mod corpus;
mod forgeries;

use std::sync::atomic::AtomicUsize;

use super::*;
use crate::arith::Cyclotomic;
use crate::centralizer::orbitals::tests::groups;
use crate::group::Group;
use crate::testing::{self, algebra, by, corpus};

fn split_by(algebra: &Algebra, method: Method) -> Decomposition {
    testing::split(algebra, &by(method))
}

fn with_no_search() -> SplitOptions {
    SplitOptions {
        search_budget: 0,
        ..Default::default()
    }
}

/// What `fact` says of each component.
fn of_each<'a, T>(split: &'a Decomposition, fact: impl Fn(&'a Component) -> T) -> Vec<T> {
    split.components().iter().map(fact).collect()
}

/// The product from the table alone, with no prime.
fn product(algebra: &Algebra, x: &[Cyclotomic], y: &[Cyclotomic]) -> Vec<Cyclotomic> {
    let coefficient = |r| {
        let numbers = algebra.intersection_numbers(r);
        let numbers = numbers.filter(|c| !x[c.0].is_zero() && !y[c.1].is_zero());
        let terms: Vec<_> = numbers
            .map(|(p, q, count)| (count, &x[p] * &y[q]))
            .collect();
        Cyclotomic::combination(terms.iter().map(|term| (term.0, &term.1)))
    };
    (0..algebra.rank()).map(coefficient).collect()
}

fn shapes(decomposition: &Decomposition) -> Vec<(usize, usize)> {
    let mut shapes = of_each(decomposition, |c| (c.dimension, c.multiplicity));
    shapes.sort_unstable();
    shapes
}

fn centrals(decomposition: &Decomposition) -> Vec<&Vec<Cyclotomic>> {
    of_each(decomposition, |c| &c.central)
}

#[test]
fn projectors_are_orthogonal_idempotents_and_isotypic_ones_are_central() {
    let rng = &mut Rng::with_seed(1);
    let random: Vec<_> = (0..40).map(|_| groups::random(rng, 9)).collect();
    let named = ["q8-8", "7_3-9", "a4-7", "m11-165"].map(corpus);
    for group in named.into_iter().chain(random) {
        let algebra = algebra(&group);
        let decomposition = split_by(&algebra, Method::Auto);
        let projectors = decomposition.components.iter().flat_map(|c| &c.projectors);
        let projectors: Vec<_> = projectors.map(|e| e.coefficients().unwrap()).collect();
        let zero = vec![Cyclotomic::from(0); algebra.rank()];
        for (i, e) in projectors.iter().enumerate() {
            for (j, f) in projectors.iter().enumerate() {
                let expected = if i == j { *e } else { &zero };
                assert_eq!(product(&algebra, e, f), expected, "{group:?}");
            }
        }
        let x: Vec<Cyclotomic> = zero.iter().map(|_| rng.i64(-99..99).into()).collect();
        for central in centrals(&decomposition) {
            let left = product(&algebra, central, &x);
            assert_eq!(left, product(&algebra, &x, central), "{group:?}");
            assert_eq!(Ok(left), algebra.product(central, &x, &Control::default()));
        }
    }
}

#[test]
fn the_methods_give_the_same_projectors() {
    let rng = &mut Rng::with_seed(2);
    let mut compared = [0, 0];
    for _ in 0..120 {
        let group = groups::random(rng, 30);
        let algebra = algebra(&group);
        let spectral = split_by(&algebra, Method::Spectral);
        assert_eq!(spectral.method(), Method::Spectral);
        assert_eq!(spectral.trace(), []);
        let same = |method| {
            let other = split_by(&algebra, method);
            assert_eq!(other.components(), spectral.components(), "{group:?}");
        };
        same(Method::Auto);
        if spectral.components().iter().all(|c| c.multiplicity <= 3) && algebra.rank() <= 30 {
            same(Method::Groebner);
            compared[0] += 1;
        }
        if algebra.rank() <= 7 {
            same(Method::Literal);
            compared[1] += 1;
        }
    }
    assert!(compared.iter().all(|&count| count >= 10), "{compared:?}");
}

/// The same group on other generators: some are multiplied by others, and a product is added.
fn regenerated(group: &Group, rng: &mut Rng) -> Group {
    let mut generators = Vec::from_iter(group.images().into_iter().map(<[u32]>::to_vec));
    generators.push(groups::map(group.degree() as u32, |x| x));
    for _ in 0..10 {
        let (i, j) = (rng.usize(..generators.len()), rng.usize(..generators.len()));
        if i != j {
            let factor = generators[j].clone();
            crate::group::map(&mut generators[i], &factor);
        }
    }
    groups::group(group.degree(), generators)
}

#[test]
fn labels_generators_and_seeds_change_no_dimension_or_multiplicity() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..60 {
        let group = groups::random(rng, 24);
        let split = |group: &Group, seed| {
            let mut options = by(Method::Auto);
            options.seed = seed;
            testing::split(&algebra(group), &options)
        };
        let original = split(&group, 0);
        let relabelled = split(&groups::relabelled(&group, rng), 0);
        assert_eq!(shapes(&relabelled), shapes(&original), "{group:?}");
        assert_eq!(split(&regenerated(&group, rng), 0), original, "{group:?}");
        let reseeded = split(&group, rng.u64(..));
        assert_eq!(centrals(&reseeded), centrals(&original), "{group:?}");
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    for name in ["3m22-990", "q8-45", "sl2_5-120", "c60-60"] {
        let algebra = algebra(&corpus(name));
        let with = |threads| {
            let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
            let pool = builder.build().unwrap();
            pool.install(|| split_by(&algebra, Method::Auto))
        };
        assert_eq!(with(1), with(3), "{name}");
    }
}

#[test]
fn with_no_search_budget_an_extension_is_adjoined() {
    for name in ["q8-8", "s3-6", "m22-770", "a5-60", "sl2_5-120"] {
        let algebra = algebra(&corpus(name));
        let extended = testing::split(&algebra, &with_no_search());
        let plain = split_by(&algebra, Method::Auto);
        assert_eq!(centrals(&extended), centrals(&plain));
        let is_extended = extended.components().iter().any(Component::needs_extension);
        assert!(is_extended, "{name}");
    }
}

#[test]
fn a_search_that_is_too_large_names_the_methods_to_use() {
    let tight = SplitOptions {
        groebner_budget: 100,
        ..by(Method::Literal)
    };
    for (name, options) in [
        ("s7-330", by(Method::Groebner)),
        ("a5-60", by(Method::Literal)),
        ("m11-165", tight),
    ] {
        let outcome = split(&algebra(&corpus(name)), &options, &Control::default());
        let helps = |why: &str| why.contains("budget") && why.contains("auto");
        let is_helpful = matches!(&outcome, Err(Error::Limit(why)) if helps(why));
        assert!(is_helpful, "{outcome:?}");
    }
    let starved = SplitOptions {
        groebner_budget: 0,
        ..by(Method::Auto)
    };
    let decomposition = testing::split(&algebra(&corpus("s3-6")), &starved);
    assert_eq!(shapes(&decomposition), [(1, 1), (1, 1), (2, 2)]);
}

#[test]
fn cancelling_at_any_report_gives_no_result() {
    let algebra = algebra(&corpus("s4-24"));
    for allowed in 0.. {
        let (control, reports) = (Control::default(), AtomicUsize::new(0));
        let switch = control.clone();
        let control = control.with_progress(move |_| {
            if reports.fetch_add(1, Ordering::Relaxed) == allowed {
                switch.cancel();
            }
        });
        let outcome = split(&algebra, &by(Method::Auto), &control);
        assert_eq!(outcome.as_ref().err(), control.check().as_ref().err());
        if outcome.is_ok() {
            assert!(allowed > 5);
            break;
        }
    }
}

#[test]
fn cyclic_and_affine_groups_have_the_fields_that_theory_gives() {
    let fields = |group: &Group| {
        let decomposition = testing::split(&algebra(group), &by(Method::Auto));
        let field = |c: &Component| (c.character_field.conductor, c.character_field.degree);
        let mut fields = of_each(&decomposition, field);
        fields.dedup();
        fields
    };
    let powers_of_two = [(1, 1), (4, 2), (8, 4), (16, 8)];
    assert_eq!(fields(&groups::cyclic(16)), powers_of_two);
    assert_eq!(fields(&groups::cyclic(105))[7], (105, 48));
    assert_eq!(fields(&groups::affine(127, 2)), [(1, 1), (127, 18)]);
    assert_eq!(fields(&groups::affine(27, 26)), [(1, 1), (9, 3), (27, 9)]);
}
