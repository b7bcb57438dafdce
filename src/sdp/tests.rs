//! The reader, the search and the choice of constraints. The Python tests bring in a solver.

use super::*;
use crate::base::{Control, Error, Result};

fn read(text: &str) -> Result<Program> {
    Program::read("in", text.as_bytes(), &Control::default())
}

fn reduce<'a>(program: &'a Program, generators: Option<&str>) -> Result<ReducedProgram<'a>> {
    let generators = generators.map(crate::testing::representation);
    let control = &Control::default();
    program.reduce(generators.as_ref(), &Default::default(), control)
}

fn reduced(text: &str, generators: Option<&str>) -> Result<(Vec<i64>, usize, bool)> {
    let original = read(text)?;
    let reduced = reduce(&original, generators)?;
    let count = reduced.program.constraints();
    Ok((reduced.program.sizes, count, reduced.is_contradictory))
}

#[track_caller]
fn assert_refused<T>(outcome: Result<T>, cause: &str) {
    let said = outcome.err().unwrap().to_string();
    assert!(said.contains(cause), "{said}");
}

#[test]
fn the_format_is_read_as_it_is_really_written() {
    let plain = read("2\n2\n2 -2\n1 -3\n0 1 1 2 0.5\n1 2 2 2 4\n2 1 1 1 1\n").unwrap();
    let dressed = "\"A title\n* more\n 2 = mDIM\r\n2=nBLOCK\n(2, -2) = bLOCKsTRUCT\n{+1.0,\n-3.D0}\n\n2,1,1,1,1\n0 1 2 1 5e-1\n0 1 1 2 .5\n1 2 2 2 4\n1 1 1 1 0";
    assert_eq!(read(dressed).unwrap(), plain);
    let mut text = Vec::new();
    plain.write(&mut text).unwrap();
    assert_eq!(read(&String::from_utf8(text).unwrap()).unwrap(), plain);
}

#[test]
fn a_fault_is_named_with_its_line() {
    let check = |text, cause| assert_refused(read(text), cause);
    check("", "line 1: the file ends");
    check("1\n1\n2\n1 1\n", "line 4: the line goes on with numbers");
    check("1\n1\n2\n1\n2 1 1 1 1", "line 5: the matrix is 2");
    check("1\n1\n2\n1\n1 1 3 1 1", "line 5: the row is 3");
    check("1\n1\n-2\n1\n1 1 2 1 1", "line 5: block 1 is diagonal");
    let lopsided = "1\n1\n2\n1\n1 1 2 1 1\n1 1 1 2 2";
    check(lopsided, "line 6: this entry is 2, but line 5");
    check("1\n1\n2\n1\n1 1 2 1 inf", "line 5: expected the entry");
    check("99999999999\n1\n2\n1", "line 3: the header promises");
    let huge = "1\n1\n99999999999\n1";
    check(huge, "line 3: the blocks have 99999999999 rows");
}

/// The trace is 1, and the objective is a square with one negative edge.
const FRUSTRATED: &str = "1\n1\n4\n1\n0 1 1 2 1\n0 1 2 3 1\n0 1 3 4 1\n0 1 1 4 -1\n1 1 1 1 1\n1 1 2 2 1\n1 1 3 3 1\n1 1 4 4 1\n";

#[test]
fn the_search_finds_signs_and_equal_blocks() {
    assert_eq!(reduced(FRUSTRATED, None).unwrap(), (vec![-2], 1, false));
    let twins =
        "2\n2\n2 2\n1 1\n0 1 1 2 1\n0 2 1 2 -1\n1 1 1 1 1\n1 1 2 2 2\n2 2 2 2 1\n2 2 1 1 2\n";
    assert_eq!(reduced(twins, None).unwrap(), (vec![2], 1, false));
}

#[test]
fn given_generators_are_checked() {
    let with = |generators| reduced(FRUSTRATED, Some(generators));
    assert_eq!(with("[[2, 3, 4, -1]]").unwrap(), (vec![2, 2], 1, false));
    let said = with("[[2, 3, 4, 1]]").unwrap_err().to_string();
    let cause = "generator 1 is no symmetry: it changes the objective";
    assert!(said.starts_with(cause), "{said}");
    let outcome = reduced("2\n1\n2\n1 2\n1 1 1 2 1\n2 1 1 1 1\n", Some("[[2, 1]]"));
    assert!(matches!(outcome, Err(Error::Input(cause)) if cause.contains("constraint 2")));
}

#[test]
fn dependent_constraints_go_and_a_contradiction_stays() {
    let program = |third: &str| {
        format!("4\n1\n-2\n1 2 {third} 0\n1 1 1 1 1\n2 1 2 2 1\n3 1 1 1 2\n3 1 2 2 3\n")
    };
    assert_eq!(reduced(&program("8"), None).unwrap(), (vec![-2], 2, false));
    assert_eq!(reduced(&program("9"), None).unwrap(), (vec![-3], 3, true));
}

/// Equations in scalars, each with its right side last. The objective tells the scalars apart.
fn linear(rows: &[&str]) -> String {
    let rows = Vec::from_iter(rows.iter().map(|row| Vec::from_iter(row.split(' '))));
    let n = rows[0].len() - 1;
    let sides = Vec::from_iter(rows.iter().map(|row| row[n]));
    let mut text = format!("{}\n1\n-{n}\n{}\n", rows.len(), sides.join(" "));
    for j in 1..=n {
        text += &format!("0 1 {j} {j} {j}\n");
        for (i, row) in (1..).zip(&rows) {
            text += &format!("{i} 1 {j} {j} {}\n", row[j - 1]);
        }
    }
    text
}

#[test]
fn dependence_is_decided_whatever_the_scale() {
    let rounded = ["0.1 0.2 1", "0.30000000000000004 0.6000000000000001 3"];
    for (rows, kept, contradicts) in [
        (&["1e13 1 2", "1e13 -1 0"][..], 2, false),
        (&["1e300 1e-300 2", "1e300 -1e-300 0"], 2, false),
        (&["1 1 1", "1 1.00000000000001 1"], 2, false),
        (&["1e15 1e15 1", "1e15 1000000000000001 1"], 2, false),
        (&["1e-20 1 1 1", "1 1 2 1", "1 1 3 1"], 3, false),
        (&["0.1 0.7 0 1", "0.2 0 0.3 2", "0.3 0.7 0.3 3"], 2, false),
        (&rounded, 1, false),
        (&["1 2 0.1", "3 6 0.30000000000000004"], 1, false),
        (&["1 2 0.333333333", "3 6 1"], 2, false),
        (&["1e15 1 1e-15", "2e15 2 3e-15"], 2, true),
        (&["1 1 1e13", "1 1 10000000000001"], 2, true),
    ] {
        let found = reduced(&linear(rows), None).unwrap();
        assert_eq!((found.1, found.2), (kept, contradicts), "{rows:?}");
    }
}

#[test]
fn a_repeated_constraint_changes_nothing() {
    let objective = "0 1 1 2 -1\n0 1 2 3 -1\n0 1 1 3 -1\n1 1 1 1 1\n2 1 2 2 1\n3 1 3 3 1\n";
    let plain = read(&format!("3\n1\n3\n1 1 1\n{objective}")).unwrap();
    let again = format!("5\n1\n3\n1 1 1 1 -1\n{objective}4 1 2 2 1\n5 1 2 2 -1");
    let again = read(&again).unwrap();
    for generators in [None, Some("(1,2,3)")] {
        let reduced = |program| reduce(program, generators).unwrap().program;
        assert_eq!(reduced(&plain), reduced(&again));
    }
}

#[test]
fn a_penalty_on_every_entry_hides_no_asymmetry() {
    let objective = "0 1 1 2 1e15\n0 1 2 3 1e15\n0 1 1 3 1000000000000001\n";
    let text = format!("1\n1\n3\n1\n{objective}1 1 1 1 1\n1 1 2 2 1\n1 1 3 3 1\n");
    assert_eq!(reduced(&text, None).unwrap(), (vec![2, -1], 1, false));
}

#[test]
fn the_check_finds_any_changed_number() {
    let control = &Control::default();
    let program =
        read("1\n2\n2 -1\n1\n0 1 1 2 1\n0 2 1 1 1e30\n1 1 1 1 1\n1 1 2 2 1\n1 2 1 1 1").unwrap();
    let checker = symmetry::Checker::new(&program);
    let symmetries = search::symmetries(&checker, control).unwrap().0;
    let fresh = || reduce(&program, None).unwrap();
    for (matrix, entries) in fresh().program.matrices.iter().enumerate() {
        for (place, factor) in (0..entries.len()).flat_map(|place| [(place, 1.001), (place, -1.0)])
        {
            let mut forged = fresh();
            forged.program.matrices[matrix][place].value *= factor;
            let outcome = forged.check(&symmetries, control);
            assert!(matches!(outcome, Err(Error::Wrong(_))));
        }
    }
    let mut forged = fresh();
    forged.program.right_sides[0] = 2.0;
    assert!(forged.check(&symmetries, control).is_err());
}

#[test]
fn a_solution_that_is_not_feasible_is_not_lifted() {
    let control = &Control::default();
    let program =
        read("1\n1\n2\n1\n0 1 1 1 1\n0 1 1 2 1\n0 1 2 2 1\n1 1 1 1 1\n1 1 2 2 1\n").unwrap();
    let reduced = reduce(&program, None).unwrap();
    let lift = |text: &str| reduced.lift("sol", text.as_bytes(), control);
    let objectives = lift("2\n1 1 2 2 2\n2 1 1 1 1\n").unwrap().objectives();
    assert!(objectives.iter().all(|x| (x - 2.0).abs() < 1e-12));
    let check = |text, cause| assert_refused(lift(text), cause);
    check("2\n1 1 2 2 2\n2 1 1 1 1.01\n", "constraint 1 comes to 1.0");
    check("2\n2 1 1 1 2\n2 1 2 2 -1\n", "its X is not positive");
    let indefinite = "1\n1 1 1 1 -1\n1 1 2 2 1\n2 1 1 1 1\n";
    check(indefinite, "its Z is not positive");
    check("3\n1 1 2 2 2\n2 1 1 1 1\n", "Z is off by");
    let plain = read("1\n1\n2\n3\n1 1 1 1 1\n1 1 2 2 2\n0 1 1 2 1").unwrap();
    let reduced = reduce(&plain, None).unwrap();
    for (corner, is_feasible) in [(1.0, true), (1.01, false)] {
        let text = format!("0\n2 1 1 1 1\n2 1 2 2 1\n2 1 1 2 {corner}");
        let lifted = reduced.lift("sol", text.as_bytes(), control);
        assert_eq!(lifted.is_ok(), is_feasible);
    }
}

#[test]
fn nothing_in_a_file_is_dropped_in_silence() {
    let with = |rest: &str| read(&format!("1\n1\n2\n1\n1 1 1 2 1\n{rest}"));
    assert_refused(with("*INTEGER\n*1\n"), "integer variables");
    assert_refused(with("*INTEGER*\r\n*1\r\n"), "integer variables");
    assert_refused(with("*RANK1\n*1\n"), "blocks of rank 1");
    assert_refused(with("1 1 1 2 1\n"), "line 6: line 5 has this entry too");
    let third = "0 1 1 1 0.3333333333333333333333333333333333333333";
    for (rest, note) in [
        ("1 1 2 1 1", "line 6 gives an entry again"),
        (third, "line 6 has a number"),
        ("0 1 1 1 9007199254740993", "line 6 has a number"),
        ("0 1 1 1 1e-400", "line 6 has a number"),
    ] {
        assert!(with(rest).unwrap().notes()[0].starts_with(note), "{rest}");
    }
    for rest in [
        "* integer data\n*1\n*INTEGER\n",
        "0 1 1 1 1.000000000000000056e-01",
        "0 1 1 1 0.1000000000000000055511151231257827",
        "0 1 1 1 2.50000000000000000000000000000000000e+00",
        "0 1 1 1 1e30",
    ] {
        assert_eq!(with(rest).unwrap().notes(), [""; 0], "{rest}");
    }
}
