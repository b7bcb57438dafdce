//! Large spaces, signs, matrices and programs on the command line.

use serde_json::{Value, json};

use crate::support::{pipe, run};

fn shapes(arguments: &[&str]) -> Vec<[u64; 2]> {
    let result = run(&[&["split", "--central", "-f", "json"], arguments].concat()).json();
    let shape = |c: &Value| ["dimension", "multiplicity"].map(|key| c[key].as_u64().unwrap());
    result["components"]
        .as_array()
        .unwrap()
        .iter()
        .map(shape)
        .collect()
}

#[test]
fn descriptions_give_the_known_constituents() {
    assert_eq!(
        shapes(&["(1,2,3)", "(1,2)", "--on", "tuples:1-4"]),
        [[1, 22], [1, 18], [2, 40]]
    );
    assert_eq!(
        shapes(&["(1,2,3,4,5)", "(1,2)", "--on", "wedge:2"]),
        [[4, 1], [6, 1]]
    );
    assert_eq!(
        shapes(&[
            r#"{"field": 2, "matrices": [[[1,1,0],[0,1,0],[0,0,1]], [[0,1,0],[0,0,1],[1,0,0]]]}"#,
            "--on",
            "lines"
        ]),
        [[1, 1], [6, 1]]
    );
    assert_eq!(
        run(&["labels", "(1,2,3)", "--on", "subsets:2", "-f", "json"]).json()["labels"],
        json!([[1, 2], [1, 3], [2, 3]])
    );
}

#[test]
fn a_large_action_is_proved_from_the_order_of_the_given_group() {
    let cycle = json!([Vec::from_iter((2..=20).chain([1]))]).to_string();
    let result = run(&["split", &cycle, "(1,2)", "--on", "subsets:9", "-f", "json"]).json();
    assert_eq!(
        (&result["proof"], &result["rank"]),
        (&json!("proved"), &json!(10))
    );
    assert!(result.get("trusted_order").is_none());
}

#[test]
fn the_text_stays_short_for_thousands_of_copies() {
    let text = run(&[
        "split",
        "(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16)",
        "--on",
        "words:2",
    ])
    .text();
    assert!(text.lines().count() < 40 && text.contains("4116"), "{text}");
}

#[test]
fn what_is_too_large_or_infinite_is_refused() {
    run(&["split", "(1,2)", "--degree", "200", "--on", "subsets:100"]).assert_refused(3, "limit");
    run(&["split", r#"[{"matrix": [[1, 1], [0, 1]]}]"#]).assert_refused(3, "infinite");
    run(&["split", r#"[{"matrix": [[1, 1], [1, 1]]}]"#]).assert_refused(2, "singular");
    run(&["character-table", "()", "--degree", "100000"]).assert_refused(3, "--max-rank");
    let cycle = json!([Vec::from_iter((2..=1_000_000).chain([1]))]);
    pipe(&["split", "-"], cycle.to_string()).assert_refused(3, "orbitals can be listed");
}

#[test]
fn adapt_writes_its_files_together_and_replaces_none() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("a/b");
    let adapt = |matrix: &str| {
        let matrix = format!("%%MatrixMarket matrix coordinate real general\n{matrix}");
        pipe(
            &[
                "adapt",
                "(1,2,3)",
                "--real",
                "--basis",
                "--orbitals",
                "--matrix",
                "-",
                "--output",
                out.to_str().unwrap(),
            ],
            matrix,
        )
    };
    adapt("3 3 1\n1 2 1\n").assert_refused(2, "generator 1: its entry (1, 2)");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    assert!(
        adapt("3 3 3\n1 2 1\n2 3 1\n3 1 1\n")
            .stderr
            .contains("residual")
    );
    let components: Value =
        serde_json::from_slice(&std::fs::read(out.join("components.json")).unwrap()).unwrap();
    assert_eq!(
        ["dimension", "multiplicity", "block_size", "repeats"]
            .map(|key| components[1][key].clone()),
        [2, 1, 2, 1]
    );
    let before = std::fs::read(out.join("block-2.mtx")).unwrap();
    std::fs::remove_file(out.join("components.json")).unwrap();
    adapt("3 3 0\n").assert_refused(2, "it exists");
    assert_eq!(
        (
            std::fs::read(out.join("block-2.mtx")).unwrap(),
            out.read_dir().unwrap().count()
        ),
        (before, 5)
    );
}

#[test]
fn a_malformed_program_overwrites_nothing() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path().to_str().unwrap();
    std::fs::write(path, "kept").unwrap();
    pipe(&["sdp", "-", "-o", path], "1\n1\n2\n1\n1 1 1 x 1\n").assert_refused(2, "line 5");
    assert_eq!(std::fs::read_to_string(path).unwrap(), "kept");
    let done = pipe(
        &["sdp", "-"],
        crate::support::gzip(b"1\n1\n2\n1\n0 1 1 2 1\n1 1 1 1 1\n1 1 2 2 2\n"),
    );
    assert!(
        done.stderr.starts_with("no symmetry") && done.stdout.starts_with("1\n1\n2\n"),
        "{done:?}"
    );
}

/// A Paley graph has neither a short suborbit nor a small component.
#[test]
fn a_result_with_no_guarantee_says_so_everywhere() {
    let p = 1_000_033_u64;
    let group = json!([
        Vec::from_iter((0..p).map(|x| (x + 1) % p)),
        Vec::from_iter((0..p).map(|x| x * 25 % p))
    ])
    .to_string();
    let done = pipe(&["orbitals", "-", "-f", "json"], &group);
    assert!(
        done.stderr.contains("no guarantee") && done.stderr.contains("--prove"),
        "{}",
        done.stderr
    );
    let result = done.json();
    assert_eq!(
        (&result["proof"], result.get("error_bits")),
        (&json!("probable"), None)
    );
}

#[test]
fn saved_results_of_every_format_are_verified() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/permsplit-2");
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let input = std::fs::read_to_string(path.join("input.json")).unwrap();
        let said = pipe(
            &[
                "verify",
                "-",
                "--result",
                path.join("result.json").to_str().unwrap(),
            ],
            input,
        )
        .text();
        assert!(said.starts_with("verified exactly"), "{said}");
    }
}
