//! What other programs print: the samples, and what nauty, bliss and GAP really write.

use permsplit::{Control, Group, OrbitalOptions, Orbitals};
use serde_json::{Value, json};

use crate::support::{images, pipe, read, run, tool};

#[test]
fn each_sample_has_its_right_value() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/forms");
    let expected: Value =
        serde_json::from_slice(&std::fs::read(format!("{folder}/expected.json")).unwrap()).unwrap();
    for (name, right) in expected.as_object().unwrap() {
        let path = format!("{folder}/{name}");
        let mut done = run(&["split", &path, "-f", "json"]);
        assert_eq!(
            done.stderr.contains("--input-form"),
            right["ambiguous"] == true,
            "{name}: {}",
            done.stderr
        );
        if let Some((_, form)) = done.stderr.clone().split_once("--input-form ") {
            done = run(&["split", &path, "-f", "json", "--input-form", form.trim()]);
        }
        let result = done.json();
        let shape = |c: &Value| ["dimension", "multiplicity"].map(|key| c[key].as_u64().unwrap());
        let mut found = Vec::from_iter(result["components"].as_array().unwrap().iter().map(shape));
        found.sort_unstable();
        assert_eq!(
            (&result["degree"], json!(found)),
            (&right["degree"], right["constituents"].clone()),
            "{name}"
        );
    }
}

/// A circulant graph with its vertices shuffled, beside an isolated vertex.
fn graph(rng: &mut fastrand::Rng) -> (usize, Vec<[usize; 2]>) {
    let n = rng.usize(20..70);
    let mut names = Vec::from_iter(0..=n);
    // Were the isolated vertex the first or the last, nothing would show where the count starts.
    while [0, n].contains(&names[n]) {
        rng.shuffle(&mut names);
    }
    let steps = [1, rng.usize(2..n / 2)];
    (
        n + 1,
        (0..n)
            .flat_map(|i| steps.map(|step| [names[i], names[(i + step) % n]]))
            .collect(),
    )
}

fn assert_are_the_automorphisms(printout: &str, n: usize, edges: &[[usize; 2]]) -> usize {
    let reading = read(printout, Some(n)).unwrap_or_else(|error| panic!("{error}\n{printout}"));
    for g in images(&reading) {
        let moved = |edge: &[usize; 2]| edge.map(|vertex| g[vertex] as usize - 1);
        assert!(
            edges
                .iter()
                .map(moved)
                .all(|[i, j]| edges.contains(&[i, j]) || edges.contains(&[j, i])),
            "{printout}"
        );
    }
    let orbitals = Orbitals::new(
        &reading.group,
        &OrbitalOptions::default(),
        &Control::default(),
    )
    .unwrap();
    assert_eq!(
        orbitals.list().iter().filter(|o| o.is_diagonal()).count(),
        2,
        "{printout}"
    );
    orbitals.rank()
}

#[test]
fn nauty_and_bliss_give_the_same_group_at_any_width() {
    let (rng, file) = (
        &mut fastrand::Rng::with_seed(0),
        tempfile::NamedTempFile::new().unwrap(),
    );
    for round in 0..30 {
        let (n, edges) = graph(rng);
        let lists = String::from_iter(
            edges
                .iter()
                .map(|[i, j]| format!("{}:{};", i + round % 2, j + round % 2)),
        );
        let commands = format!(
            "l={} $={} n={n} g {}. x\n",
            rng.usize(20..200),
            round % 2,
            lists.replace(';', " ")
        );
        let lines = String::from_iter(
            edges
                .iter()
                .map(|[i, j]| format!("e {} {}\n", i + 1, j + 1)),
        );
        std::fs::write(&file, format!("p edge {n} {}\n{lines}", edges.len())).unwrap();
        let printouts = [
            tool("dreadnaut", &[], &commands),
            tool("bliss", &[file.path().to_str().unwrap()], ""),
        ];
        let [first, second] =
            printouts.map(|printout| assert_are_the_automorphisms(&printout, n, &edges));
        assert_eq!(first, second);
    }
}

/// What GAP prints of some generators at one width, as a list and one to a line.
struct Printout {
    right: Group,
    width: usize,
    texts: [String; 2],
}

const GAP: &[&str] = &["-A", "-q", "-b"];

/// The `script` calls `Show(generators, degree)`.
fn printouts(script: &str) -> Vec<Printout> {
    let show = r#"
        source := RandomSource(IsMersenneTwister, 1);;
        Show := function(generators, n) local g, width;
          width := Random(source, 40, 250); SizeScreen([4096]); Print("@\n", width, "@\n");
          for g in generators do Print(JoinStringsWithSeparator(ListPerm(g, n), " "), "\n"); od;
          SizeScreen([width]); Print("@\n", generators, "\n@\n");
          for g in generators do Print(g, "\n"); od;
        end;;"#;
    let printed = tool("gap", GAP, &format!("{show}\n{script}"));
    let printout = |parts: &[&str]| Printout {
        width: parts[0].parse().unwrap(),
        right: read(parts[1], None).unwrap().group,
        texts: [parts[2].into(), parts[3].into()],
    };
    Vec::from_iter(printed.split("@\n").skip(1))
        .chunks(4)
        .map(printout)
        .collect()
}

/// The line that the reader cannot place, unless it reads the right group. It always reads a list.
fn doubtful_line(printout: &Printout) -> Option<usize> {
    let [list, lines] = printout
        .texts
        .each_ref()
        .map(|text| read(text, Some(printout.right.degree())));
    assert_eq!(list.unwrap().group, printout.right, "{}", printout.texts[0]);
    let error = match lines {
        Ok(reading) => {
            assert_eq!(reading.group, printout.right, "{}", printout.texts[1]);
            return None;
        }
        Err(error) => error.to_string(),
    };
    let place = error.split_once(": it is ambiguous").expect(&error).0;
    Some(place.rsplit(' ').next().unwrap().parse().unwrap())
}

#[test]
fn gaps_primitive_groups_are_never_misread_and_refused_only_with_two_readings() {
    let all = printouts(
        r#"LoadPackage("primgrp", false);;
        for n in [30 .. 99] do for G in AllPrimitiveGroups(NrMovedPoints, n) do Show(GeneratorsOfGroup(G), n); od; od;"#,
    );
    assert_eq!(all.len(), 682);
    // GAP is to print the very same text for one generator more, which begins at the doubtful line.
    let (mut script, mut texts) = (String::new(), Vec::new());
    for (printout, line) in all.iter().filter_map(|p| Some((p, doubtful_line(p)?))) {
        let (mut generators, mut left) = (String::new(), 0);
        let mut moved = printout
            .right
            .generators()
            .iter()
            .map(|g| (0..).zip(g.images()).filter(|(i, j)| i != *j).count());
        for (number, text) in (1..).zip(printout.texts[1].lines()) {
            assert!(
                number != line || left > 0,
                "line {line} plainly begins a generator:\n{}",
                printout.texts[1]
            );
            generators += if number > 1 && (left == 0 || number == line) {
                ","
            } else {
                ""
            };
            generators += text;
            if left == 0 {
                left = moved.next().unwrap();
            }
            left -= text
                .split(|c: char| !c.is_ascii_digit())
                .filter(|word| !word.is_empty())
                .count();
        }
        script += &format!(
            "SizeScreen([{}]);; Print(\"@\\n\"); for g in [{generators}] do Print(g, \"\\n\"); od;\n",
            printout.width
        );
        texts.push(printout.texts[1].as_str());
    }
    // The count follows from the seeded widths and from the generators in PrimGrp 3.4.
    assert_eq!(texts.len(), 229, "the number of refused printouts");
    let again = tool("gap", GAP, &script);
    let again = Vec::from_iter(again.split("@\n").skip(1));
    assert_eq!(again.len(), texts.len());
    again
        .iter()
        .zip(texts)
        .for_each(|(again, text)| assert_eq!(*again, text));
}

#[test]
fn the_factors_of_a_direct_product_are_never_joined_without_a_warning() {
    let all = printouts(
        "for n in [5 .. 30] do for factors in [2, 3] do
          Show(List([1 .. factors], i -> MappingPermListList(i + factors * [0 .. n - 1], i + factors * Concatenation([1 .. n - 1], [0]))), factors * n);
          Show(List([0 .. factors - 1], i -> Product([1 .. n], j -> (i * n + j, (factors + i) * n + j))), 2 * factors * n);
        od; od;",
    );
    assert_eq!(all.len(), 104);
    let warns = |note: &String| note.ends_with("--input-form cycles");
    let (warned, all): (Vec<_>, Vec<_>) = all.into_iter().partition(|printout| {
        read(&printout.texts[1], None)
            .is_ok_and(|found| found.group != printout.right && found.notes.iter().any(warns))
    });
    // The others are wrapped too, and only a list tells their generators apart.
    let has_one_a_line = |p: &&Printout| p.texts[1].lines().count() == p.right.generators().len();
    let one_a_line = Vec::from_iter(warned.iter().filter(has_one_a_line));
    assert_eq!((warned.len(), one_a_line.len()), (36, 29));
    for Printout { texts, .. } in one_a_line {
        let advised = pipe(&["orbitals", "-", "--input-form", "cycles"], &texts[1]);
        let right = pipe(&["orbitals", "-"], &texts[0]);
        assert!(advised.text() == right.text(), "{}", texts[1]);
    }
    let refused = all.iter().filter_map(doubtful_line).count();
    assert_eq!(refused, 59, "the number of refused printouts");
}
