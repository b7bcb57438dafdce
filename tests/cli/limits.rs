//! Past a stated limit the exit status is 3, within 1 GB of memory. Below it, input is read.

use std::fs::File;

use crate::support::{Cap, Run, capped, corpus, gzip, permsplit, pipe, read, run};

fn within_1_gb(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let arguments = [arguments, &["--threads", "2"]].concat();
    Run::of(
        capped(permsplit(&arguments), Cap::Memory(1_000_000_000)),
        input.as_ref(),
    )
}

#[test]
fn each_limit_on_input_is_named() {
    let doubling: String = (1..40)
        .map(|i| format!("g{i} := Group(g{0}, g{0});\n", i - 1))
        .collect();
    let long_cycle: Vec<String> = (1..=20_000).map(|point: u32| point.to_string()).collect();
    for (input, cause) in [
        (
            "(1,4000000000)".into(),
            "line 1: the point 4000000000 is above the limit of",
        ),
        (format!("(1,{})", "9".repeat(1 << 20)), "the point 999"),
        (
            "12 1 1000000000000 1\n1\n".into(),
            "the degree 1000000000000 is above",
        ),
        (
            "12     11000000000000     1\n1\n".into(),
            "the degree 1000000000000 is above",
        ),
        ("12 1 2 1000000000000\n1\n".into(), "more generators"),
        ("permutation degree=1000000000000\n1\n".into(), "the degree"),
        ("PermutationGroup<1000000000000|(1,2)>".into(), "the degree"),
        (
            r#"{"degree": 1000000000000, "generators": []}"#.into(),
            "the degree",
        ),
        (
            "(1,2)\n".repeat(100_001),
            "line 100001: there are more generators than the limit of 100000",
        ),
        (format!("g0 := (1,2);\n{doubling}"), "more generators"),
        (
            format!("({})\n{}", long_cycle.join(","), "(1,2)\n".repeat(50_000)),
            "more images",
        ),
        ("[".repeat(1 << 20), "nesting"),
        ("(".repeat(1 << 20), "nesting"),
        ("Group(".repeat(1 << 20), "nesting"),
        (format!("{{\"x\": {}", "[".repeat(1 << 20)), "nesting"),
    ] {
        for command in ["split", "orbitals"] {
            within_1_gb(&[command, "-"], &input).assert_refused(3, cause);
        }
    }
    within_1_gb(&["split", "(1,2)", "--degree", &"9".repeat(30)], "").assert_refused(3, "degree");
    within_1_gb(&["orbitals", "()", "--degree", "100000"], "")
        .assert_refused(3, "the rank is at least 10000000000");
    within_1_gb(&["orbitals", "(1,100000000)"], "").assert_refused(3, "the rank is at least");
}

#[test]
fn a_header_within_the_limits_takes_no_memory_for_what_it_claims() {
    within_1_gb(&["split", "-"], "12 1 100000000 100000\n1\n").assert_refused(2, "truncated");
}

#[test]
fn input_above_the_size_limit_is_refused_however_it_comes() {
    let cause = "larger than the limit of 800 MB";
    let bomb = gzip(&vec![b' '; 10_000_000]).repeat(500);
    within_1_gb(&["split", "-"], bomb).assert_refused(3, cause);
    within_1_gb(&["split", "/dev/zero"], "").assert_refused(3, cause);

    let folder = tempfile::tempdir().unwrap();
    let sparse = folder.path().join("large");
    File::create(&sparse).unwrap().set_len(800_000_001).unwrap();
    within_1_gb(&["split", sparse.to_str().unwrap()], "").assert_refused(3, cause);
}

#[test]
fn running_out_of_memory_is_a_limit_too() {
    let arguments = [
        "orbitals",
        "(1,100000000)",
        "--max-rank",
        "18000000000000000000",
    ];
    let command = capped(permsplit(&arguments), Cap::Memory(300_000_000));
    Run::of(command, b"").assert_refused(3, "memory");
}

/// A reader that went back over its input, or on to the end of the line, for each item would not
/// finish these.
#[test]
fn long_input_of_every_shape_is_read() {
    let many = 100_000;
    for (text, generators) in [
        ("(1,2),".repeat(many), many),
        ("(1,2)\n".repeat(many), many),
        ("(1 2);".repeat(many), many),
        ("Permutation(0, 1),".repeat(many), many),
        ("Sym(2)!(1,2);".repeat(many), many),
        ("perm\"(1,2)\",".repeat(many), many),
        ("In[1]:=Cycles[{{1,2}}];".repeat(many), many),
        ("[2 1]".repeat(many), 0),
        (format!("[{}]", "[2 1]".repeat(many)), many),
        ("2 1\r".repeat(many), many),
        ("12 1 2 1\n2 1\n".repeat(many), many),
        ((0..many).map(|i| format!("g{i} := (1,2);")).collect(), many),
        ("(1,2)*".repeat(10 * many) + "(1,100000)", 1),
        ("print 1;".repeat(10 * many) + "(1,2)", 1),
        ("/**/".repeat(10 * many) + "(1,2)", 1),
        (
            format!(
                "{{{}\"generators\": [[2,1]]}}",
                "\"x\": 1,".repeat(10 * many)
            ),
            1,
        ),
    ] {
        let text = text + &" ".repeat(100 * many);
        let found = read(&text, None).map_or(0, |found| found.group.generators().len());
        assert_eq!(found, generators, "{}", &text[..30]);
    }
}

fn rotation(length: u32) -> String {
    let images = (2..=length).chain([1]).map(|point| point.to_string());
    Vec::from_iter(images).join(" ")
}

#[test]
fn a_limit_on_the_rank_holds_for_every_command() {
    // Each of these builds the table of rank 8.
    let group = corpus("m11-165");
    let result = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&result, run(&["split", &group, "-f", "json"]).text()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let [result, folder] = [result.path(), folder.path()].map(|path| path.to_str().unwrap());
    let vector = ["1"; 165].join(",");
    for command in [
        "split",
        &format!("verify --result {result}"),
        &format!("adapt --output {folder}"),
        &format!("project -c 1 --vector {vector}"),
        "ideal",
        "basis -c 1",
        "projector -c 1",
        "matrices -c 1",
        "characters",
        "change-of-basis",
        "units -c 1",
        "blocks --orbital 2",
        "spectrum --orbital 2",
        "character-table",
        "rational",
        "real",
        "diagram --orbital 2",
    ] {
        let with = |limit| {
            let words = command.split(' ').chain([&group, "--max-rank", limit]);
            run(&Vec::from_iter(words))
        };
        with("7").assert_refused(3, "the rank is 8, above the limit of 7; --max-rank");
        with("8").text();
    }
    let rotation = rotation(2500);
    for command in [
        "ideal - --max-rank 2499",
        "diagram - --orbital 2 --max-rank 2499",
    ] {
        within_1_gb(&Vec::from_iter(command.split(' ')), &rotation)
            .assert_refused(3, "above the limit of 2499; --max-rank");
    }
    assert_eq!(
        pipe(&["orbitals", "-", "--format", "json"], &rotation).json()["rank"],
        2500
    );
    pipe(&["orbitals", "-", "--max-rank", "2499"], &rotation).assert_refused(3, "limit of 2499");
}

#[test]
fn a_limit_on_the_rank_refuses_nothing_that_builds_no_such_table_and_changes_no_answer() {
    for (input, on, plan) in [
        (&rotation(2500)[..], "tuples:1", "products on demand"),
        (&rotation(300), "tuples:1", "products on demand"),
        (
            "(1,2,3)\n(1,2)",
            "tuples:6",
            "each type of orbit once, because the orbitals",
        ),
        (
            "(1,2,3)\n(1,2)",
            "tuples:3",
            "each type of orbit once, because the rank is 122",
        ),
        (
            "(1,2,3)\n(1,2)",
            "tuples:2",
            "the whole space, because the rank is 14",
        ),
        (
            "[[2, -1, 3], [2, 3, 1]]",
            "tuples:6",
            "because there are signs",
        ),
        (
            r#"[{"matrix": [[0, 1], [-1, -1]]}]"#,
            "tuples:2",
            "orbits of the basis vectors",
        ),
    ] {
        let with = |limit| {
            pipe(
                &["split", "-", "--on", on, "--trace", "--max-rank", limit],
                input,
            )
        };
        let usual = with("2000");
        assert!(
            usual.stderr.lines().next().unwrap().contains(plan),
            "{usual:?}"
        );
        let expected = (usual.stderr.clone(), usual.text());
        for lower in ["1999", "256"].map(with) {
            assert_eq!((lower.stderr.clone(), lower.text()), expected);
        }
    }
}

#[test]
fn flags_move_the_limits() {
    let group = corpus("m11-165");
    run(&["split", &group, "--max-rank", "8"]).text();
    run(&["split", &group, "--max-rank", "7"]).assert_refused(3, "the rank is 8");
    run(&["split", &group, "--max-table", "10"]).assert_refused(3, "limit");
    run(&[
        "split",
        &group,
        "--method",
        "groebner",
        "--groebner-budget",
        "0",
    ])
    .assert_refused(3, "budget");
    for format in ["text", "json", "latex", "gap"] {
        run(&["split", &group, "--max-output", "10", "--format", format])
            .assert_refused(3, "limit");
    }
}
