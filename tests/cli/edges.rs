//! Inputs that are easily misread, interrupts, and refusals that must come before the work.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Cap, Run, capped, permsplit, pipe, run};

/// The degree and each (dimension, multiplicity), and the notes.
fn split(text: &str, flags: &[&str]) -> (Value, String) {
    let done = pipe(&[&["split", "-", "-f", "json"], flags].concat(), text);
    let notes = done.stderr.clone();
    let result = done.json();
    let shape = |c: &Value| json!([c["dimension"], c["multiplicity"]]);
    let shapes = Vec::from_iter(result["components"].as_array().unwrap().iter().map(shape));
    (json!([result["degree"], shapes]), notes)
}

#[test]
fn a_matrix_of_relations_is_found_in_its_wrapping() {
    let list = "[ [ 0, 1, 2, 1 ], [ 1, 0, 1, 2 ],\n  [ 2, 1, 0, 1 ], [ 1, 2, 1, 0 ] ]";
    for text in [
        "0 1 2 1\r1 0 1 2\r2 1 0 1\r1 2 1 0\r".into(),
        "The square\r\n0 1 2 1\r\n1 0 1 2\r\n2 1 0 1\r\n1 2 1 0\r\n".into(),
        format!("Association scheme of order 4 with 2 classes\n{list}\n"),
        format!("M := {list};;\n"),
        format!("# saved\nM :=\n{};\n", list.replace("1, 2 ]", "1, \\\n2 ]")),
        format!("rec(matrix := {list})"),
        format!(
            "return rec( order := 4,\n  eigenmatrix := [ [ 1 ] ], matrix := {list}, name := \"C4\" );"
        ),
        format!("M = np.array({list})"),
    ] {
        for flags in [&[][..], &["--input-form", "relations"], &["--closure"]] {
            assert_eq!(
                split(&text, flags).0,
                json!([4, [[1, 1], [1, 1], [2, 1]]]),
                "{text}"
            );
        }
    }
    for two in [
        format!("M := {list};\nN := {list};"),
        format!("rec(matrix := {list});\nrec(matrix := {list});"),
    ] {
        pipe(&["split", "-"], two).assert_refused(2, "line 1");
    }
    pipe(&["split", "-", "--closure"], "A title\n\n0 1\r1 x").assert_refused(2, "line 4: `x`");
    pipe(&["split", "-", "--closure"], "Nothing\n").assert_refused(2, "line 1: `Nothing`");
}

#[test]
fn a_latin_square_names_its_other_reading() {
    let square = "0 4 1 5 2 3\n5 0 2 4 3 1\n1 2 0 3 4 5\n4 5 3 0 1 2\n2 3 5 1 0 4\n3 1 4 2 5 0\n";
    assert!(split(square, &[]).1.contains("--input-form relations"));
    let scheme = split(square, &["--input-form", "relations"]);
    assert_eq!(
        scheme,
        (json!([6, [[1, 1], [1, 1], [2, 2]]]), String::new())
    );
    assert_eq!(split("1 2 3\n2 3 1\n3 1 2\n", &[]).1, "");
}

#[test]
fn adjacency_matrices_are_pointed_to_the_closure() {
    let triangle = "[[[1,0,0],[0,1,0],[0,0,1]], [[0,1,1],[1,0,1],[1,1,0]]]";
    pipe(&["split", "-"], triangle).assert_refused(3, "--closure");
    pipe(&["split", "-"], "[[[0,1,0],[1,0,1],[0,1,0]]]").assert_refused(2, "--closure");
    assert_eq!(
        split(triangle, &["--closure"]).0,
        json!([3, [[1, 1], [2, 1]]])
    );
}

#[test]
fn matrices_side_by_side_are_refused() {
    for text in [
        "[\n[0 1 0]  [0 0 1]\n[1 0 0]  [1 0 0]\n[0 0 1], [0 1 0]\n]\n",
        "(\r\n[0 1]  [1 0]\r\n[1 0], [0 1]\r\n)\r\n",
        "[\n[ 0 -1]  [0 1]  [1 0]\n[ 1  0], [1 0], [0 1]\n]\n",
    ] {
        for flags in [&[][..], &["--closure"]] {
            pipe(&[&["split", "-"], flags].concat(), text)
                .assert_refused(2, "line 2: these are matrices side by side");
        }
    }
}

#[test]
fn tuples_from_0_are_images_unless_they_are_declared_cycles() {
    let tuples = "[(1, 2, 0, 4, 5, 3), (3, 5, 4, 0, 2, 1)]";
    let (found, notes) = split(tuples, &[]);
    assert_eq!(found, json!([6, [[1, 1], [1, 1], [2, 2]]]));
    assert!(notes.contains("if they are cycles, say --zero-based"));
    assert_ne!(split(tuples, &["--zero-based"]).0, found);
    pipe(&["split", "-"], "(0, 2, 1, 3)").assert_refused(2, "--input-form images");
}

#[test]
fn integer_matrices_for_the_meataxe_are_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let flags = [
        "--component",
        "2",
        "--basis",
        "integral",
        "-f",
        "meataxe",
        "--output",
    ];
    let out = folder.path().join("out");
    run(&[
        &["matrices", "(1,2,3,4,5)", "(1,2)"],
        &flags[..],
        &[out.to_str().unwrap()],
    ]
    .concat())
    .text();
    let text = fs::read_to_string(out).unwrap();
    assert_eq!(text.matches("integer matrix rows=4 cols=4").count(), 2);
    assert_eq!(split(&text, &[]).0, json!([4, [[4, 1]]]));
    pipe(&["split", "-"], "integer matrix rows=2 cols=2\n0 1\n-1").assert_refused(2, "truncated");
    pipe(&["split", "-"], "integer matrix rows=1 cols=2\n0 1").assert_refused(2, "not a square");
    pipe(&["split", "-"], "integer matrix rows=1 cols=1\n1 1").assert_refused(2, "nothing after");
}

#[test]
fn a_matrix_of_mode_2_keeps_its_place_among_others() {
    let short = "2 3 3 3\n2\n3\n1\n";
    let long = "1 3 3 3\n010\n001\n100\n";
    let shear = "1 3 3 3\n110\n010\n001\n";
    let characters =
        |parts: &[&str]| pipe(&["characters", "-", "--on", "lines"], parts.concat()).text();
    assert_eq!(characters(&[short, shear]), characters(&[long, shear]));
    assert_eq!(characters(&[shear, short]), characters(&[shear, long]));
    assert_eq!(characters(&[short]), characters(&[long]));
    assert_eq!(split(short, &[]).0[0], 3);
}

#[test]
fn a_hopeless_request_is_refused_before_its_work() {
    let within_200_mb = |arguments: &[&str]| {
        let command = permsplit(&[arguments, &["--threads", "1"]].concat());
        Run::of(capped(command, Cap::Memory(200_000_000)), b"")
    };
    let group = ["(1,2,3,4,5,6,7,8,9,10)", "(1,2)", "--on"];
    for command in ["split", "orbitals"] {
        within_200_mb(&[&[command], &group[..], &["regular"]].concat())
            .assert_refused(3, "the rank is at least 3628800");
    }
    let folder = tempfile::tempdir().unwrap();
    let flags = [
        "arrangements:7",
        "--basis",
        "--output",
        folder.path().to_str().unwrap(),
    ];
    within_200_mb(&[&["adapt"], &group[..], &flags].concat())
        .assert_refused(3, "the basis would have 365783040000 entries");
}

fn names_in(folder: &Path) -> Vec<std::ffi::OsString> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().file_name()).collect()
}

/// The command waits for its matrix on standard input, and so cannot end before the signal.
#[test]
fn an_interrupt_leaves_no_hidden_file() {
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        let folder = tempfile::tempdir().unwrap();
        let mut command = permsplit(&["adapt", "(1,2)", "--matrix", "-", "--output", "out"]);
        // SAFETY: `signal` may be called between fork and exec. A shell's background job ignores some.
        unsafe {
            std::os::unix::process::CommandExt::pre_exec(&mut command, move || {
                libc::signal(signal, libc::SIG_DFL);
                Ok(())
            });
        }
        let mut child = command.current_dir(&folder).spawn().unwrap();
        let _open = child.stdin.take();
        while names_in(folder.path()).is_empty() {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::yield_now();
        }
        // SAFETY: it has no precondition.
        unsafe { libc::kill(child.id() as libc::pid_t, signal) };
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(names_in(folder.path()), [""; 0]);
    }
}

#[test]
fn running_out_of_memory_leaves_no_hidden_file() {
    let folder = tempfile::tempdir().unwrap();
    let ring = Vec::from_iter((1..=19).map(|point: u32| point.to_string())).join(",");
    let flags = [
        "--on",
        "words:2",
        "--basis",
        "--threads",
        "1",
        "--output",
        "out",
    ];
    let mut command = permsplit(&[&["adapt", &format!("({ring})")], &flags[..]].concat());
    command.current_dir(&folder);
    Run::of(capped(command, Cap::Memory(300_000_000)), b"").assert_refused(3, "memory");
    assert_eq!(names_in(folder.path()), [""; 0]);
}

#[test]
fn sdp_says_what_it_rounds_and_lifts_only_what_is_feasible() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("program");
    fs::write(
        &path,
        format!("1\n1\n1\n1\n0 1 1 1 0.{}\n1 1 1 1 1\n", "3".repeat(40)),
    )
    .unwrap();
    let lift = ["sdp", path.to_str().unwrap(), "--lift", "-"];
    assert!(
        run(&lift[..2])
            .stderr
            .contains("line 5 has a number that a double cannot hold")
    );
    pipe(&lift, "0\n2 1 1 1 1.01").assert_refused(2, "not feasible");
    pipe(
        &[&lift[..], &["--tolerance", "0.1"]].concat(),
        "0\n2 1 1 1 1.01",
    )
    .text();
}

#[test]
fn several_matrices_go_to_a_folder_of_matrix_market_files() {
    let folder = tempfile::tempdir().unwrap();
    let command = [
        "matrices",
        "(1,2,3)",
        "(1,2)",
        "--component",
        "2",
        "-f",
        "mtx",
    ];
    let to = |name: &str| {
        let path = folder.path().join(name);
        run(&[&command[..], &["--output", path.to_str().unwrap()]].concat())
    };
    fs::create_dir(folder.path().join("old")).unwrap();
    for name in ["new", "old"] {
        assert_eq!(to(name).text(), "");
        for only in ["1", "2"] {
            let path = folder.path().join(format!("{name}/matrix-{only}.mtx"));
            let alone = run(&[&command[..], &["--only", only]].concat()).text();
            assert_eq!(fs::read_to_string(path).unwrap(), alone);
        }
    }
    to("new").assert_refused(2, "it exists");
    to("one.mtx").assert_refused(2, "holds one");
    run(&command).assert_refused(2, "holds one");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}
