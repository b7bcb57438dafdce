use std::collections::BTreeSet;

use super::*;
use crate::arith::Cyclotomic;
use crate::group::representation::MatrixGroup;
use crate::testing::representation as given;

fn on(action: &str, given: &Representation) -> Result<Representation> {
    let action: Action = action.parse()?;
    action.carry(given, given, &Control::default())
}

fn labels(action: &str, given: &Representation) -> Vec<Vec<i64>> {
    let action: Action = action.parse().unwrap();
    let labels = action.labels(given, 0..usize::MAX, &Control::default());
    labels.unwrap()
}

fn dense(representation: &Representation) -> MatrixGroup {
    let monomial = match representation {
        Representation::Monomial(monomial) => monomial,
        Representation::Matrices(matrices) => return matrices.clone(),
    };
    let n = representation.degree();
    let matrix = |(index, g): (usize, &Permutation)| {
        let mut entries = vec![Cyclotomic::from(0); n * n];
        for (i, &j) in g.images().iter().enumerate() {
            let phase = monomial.phase(index, i as u32).into();
            entries[i * n + j as usize] = Cyclotomic::root_of_unity(monomial.root().into(), phase);
        }
        entries
    };
    let generators = monomial.group().generators().iter().enumerate();
    MatrixGroup::new(n, generators.map(matrix).collect()).unwrap()
}

#[test]
fn lists_ascend_and_know_their_places() {
    use ListType::*;
    for ty in [Subsets, Arrangements, Tuples, Monomials, Wedge] {
        for (points, length) in [(1, 0), (1, 1), (4, 0), (4, 2), (5, 3), (4, 4), (70, 2)] {
            let lists = Lists::new(ty, points, length);
            let all: Vec<_> = (0..lists.count).map(|place| lists.at(place)).collect();
            assert!(all.is_sorted_by(|a, b| a < b), "{ty:?}");
            let mut list = lists.at(0);
            for (place, expected) in all.iter().enumerate() {
                assert_eq!(&list, expected);
                assert_eq!(lists.place(&mut list.clone()), (place, false));
                lists.advance(&mut list);
            }
        }
    }
    let counts = [Subsets, Arrangements, Tuples, Monomials].map(|ty| ty.count(5, 3));
    assert_eq!(counts, [10, 60, 125, 35].map(Some));
    for points in [5, 70] {
        assert!(Lists::new(Wedge, points, 3).place(&mut [0, 4, 2]).1);
        assert!(!Lists::new(Wedge, points, 3).place(&mut [4, 0, 2]).1);
    }
}

#[test]
fn the_points_move_as_their_labels_do() {
    let group = given("[[2,3,4,5,1],[2,1,3,4,5]]");
    let small = group.permutations().unwrap().generators();
    let actions = "subsets:0-3 arrangements:2-3 tuples:3 monomials:4 words:3 regular";
    for action in actions.split(' ') {
        let (large, labels) = (on(action, &group).unwrap(), labels(action, &group));
        assert_eq!(BTreeSet::from_iter(&labels).len(), large.degree());
        for (g, h) in small.iter().zip(large.permutations().unwrap().generators()) {
            for (label, &place) in labels.iter().zip(h.images()) {
                let mut image = label.clone();
                for (i, &x) in label.iter().enumerate() {
                    match action {
                        "words:3" => image[g.images()[i] as usize] = x,
                        _ => image[i] = i64::from(g.images()[x as usize - 1]) + 1,
                    }
                }
                if action.starts_with("subsets") || action.starts_with("monomials") {
                    image.sort_unstable();
                }
                assert_eq!(labels[place as usize], image, "{action}");
            }
        }
    }
    assert!(labels("regular", &group).is_sorted());
    assert_eq!(labels("regular", &group).len(), 120);
}

#[test]
fn phases_carry_over_as_their_matrices_do() {
    let phases = r#"[{"images":[2,3,4,1],"root":3,"phases":[0,1,0,0]},[2,1,3,4]]"#;
    for json in [phases, "[[2,3,-4,1],[2,1,3,4]]", "[[2,3,4,1]]"] {
        let monomial = given(json);
        let matrices = Representation::Matrices(dense(&monomial));
        for action in ["tuples:0-2", "monomials:0-3", "wedge:1-5"] {
            let [a, b] = [&monomial, &matrices].map(|x| dense(&on(action, x).unwrap()));
            assert_eq!(a, b, "{action} of {json}");
        }
    }
}

#[test]
fn powers_of_a_full_matrix_are_right() {
    let matrix = given(r#"[{"matrix":[[1,2],[3,4]]}]"#);
    let entries = |action| dense(&on(action, &matrix).unwrap()).generators()[0].clone();
    assert_eq!(entries("wedge:2"), [(-2).into()]);
    let square = [1, 4, 4, 3, 10, 8, 9, 24, 16].map(Cyclotomic::from);
    assert_eq!(entries("monomials:2"), square);
}

#[test]
fn the_regular_action_takes_any_group_and_its_elements() {
    let order = |json| on("regular", &given(json)).unwrap().degree();
    assert_eq!(order("[[2,-1],[2,1]]"), 8);
    let triangle = r#"[{"matrix":[[0,1],[-1,-1]]},{"matrix":[[0,1],[1,0]]}]"#;
    assert_eq!(order(triangle), 6);
    assert_eq!(order("[[1,3,2,5,6,4],[1,2,3,5,4,6]]"), 12);
    assert_eq!(order("[[1,2]]"), 1);
    let (group, control) = (given("[[2,3,1,4],[1,3,4,2]]"), Control::default());
    let carry = |json| Action::Regular.carry(&group, &given(json), &control);
    let moved = carry("[[2,1,4,3]]").unwrap();
    let place = moved.permutations().unwrap().generators()[0].images()[0];
    assert_eq!(labels("regular", &group)[place as usize], [2, 1, 4, 3]);
    assert!(matches!(carry("[[2,1,3,4]]"), Err(Error::Input(_))));
}

#[test]
fn what_is_too_large_or_meaningless_is_refused() {
    let cycle: Vec<_> = (2..=40).chain([1]).collect();
    let swap: Vec<_> = [2, 1].into_iter().chain(3..=40).collect();
    let large = given(&format!("[{cycle:?},{swap:?}]"));
    let is_too_large = |action, given| matches!(on(action, given), Err(Error::Limit(_)));
    for action in "subsets:20 tuples:99 words:9 regular tuples:99999999999999999999999".split(' ') {
        assert!(is_too_large(action, &large), "{action}");
    }
    let shear = given(r#"[{"matrix":[[2,1],[1,1]]}]"#);
    assert!(is_too_large("regular", &shear));
    let is_wrong = |action, given| matches!(on(action, given), Err(Error::Input(_)));
    for action in "subsets:41 subsets subsets:3-2 words:0 pairs lines".split(' ') {
        assert!(is_wrong(action, &large), "{action}");
    }
    let sign = given("[[-1]]");
    assert!(is_wrong("subsets:1", &sign));
}
