//! The text against the paper's notation, and LaTeX and GAP against the programs that read them.

use std::process::{Command, Stdio};

use super::{Style, render};
use crate::base::Control;
use crate::centralizer::SplitOptions;
use crate::centralizer::orbitals::tests::groups;
use crate::group::Group;
use crate::module::{Input, Options, Problem};
use crate::testing::corpus;

const AWKWARD: &str = "\\input{x} 50% $a_1^2$ & #1 ~ <é α> \");\nError(\"ran\"); # ]";

fn rendered(group: &Group, style: Style, search_budget: usize) -> String {
    let options = SplitOptions {
        search_budget,
        ..Default::default()
    };
    let (control, representation) = (&Control::default(), group.clone().into());
    let options = Options {
        split: options,
        ..Options::default()
    };
    let problem = Problem::from(Input::Representation(representation));
    let decomposed = problem.decompose(&options, None, control).unwrap();
    render(style, &decomposed, false, Some(AWKWARD), control).unwrap()
}

#[test]
fn text_reads_like_the_paper() {
    let cases = [
        (
            corpus("m22-770"),
            "\n770 = 1 + 21 + 2*55 + 99 + 154 + 385\n",
        ),
        (
            corpus("m22-770"),
            "B[21] = 3/110*(A1 - 3/8*A2 + 1/12*A3 + A4 +",
        ),
        (
            groups::cyclic(3),
            "B[1b] = 1/3*(A1 - 1/2*(1 - i*sqrt(3))*A2 - 1/2*(1 + i*sqrt(3))*A3)\n",
        ),
        (
            groups::cyclic(9),
            "1d: multiplicity 1, complex, over Q(E(9))\n",
        ),
        (groups::cyclic(9), " + E(9)*A"),
        (
            corpus("3m22-990"),
            "105a: multiplicity 1, complex, over Q(i*sqrt(3), i*sqrt(11))\n",
        ),
        (
            corpus("31_5-31"),
            "over a subfield of degree 6 of Q(E(31))\n",
        ),
        (
            corpus("q8-8"),
            "2: multiplicity 2, quaternionic, over Q(i); character field Q\n",
        ),
    ];
    for (group, part) in cases {
        let text = rendered(&group, Style::Text, 100);
        assert!(text.contains(part), "{part} is not in {text}");
    }
}

/// Runs a program in a new folder that holds `contents` as `file`, and returns what it printed.
fn run(program: &str, arguments: &[&str], file: &str, contents: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(file), contents).unwrap();
    let mut command = Command::new(program);
    let output = command
        .args(arguments)
        .arg(file)
        .current_dir(&folder)
        .stdin(Stdio::null())
        .output();
    let output = output.unwrap_or_else(|_| panic!("this test needs {program}"));
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{printed}");
    printed
}

#[test]
fn latex_compiles_within_its_margins() {
    let compile = |document: &str| {
        run(
            "pdflatex",
            &["-interaction=nonstopmode", "-halt-on-error"],
            "result.tex",
            document,
        )
    };
    for (name, budget) in [
        ("3m22-2016", 100),
        ("mcl-22275c", 100),
        ("31_5-31", 100),
        ("q8-8", 0),
    ] {
        let log = compile(&rendered(&corpus(name), Style::Latex, budget));
        assert!(!log.contains("Overfull \\hbox"), "{name}: {log}");
    }
    let fragment = rendered(&corpus("7_3-9"), Style::LatexFragment, 100);
    compile(&format!(
        "\\documentclass{{article}}\\usepackage{{amsmath,amssymb}}\\begin{{document}}${fragment}$\\end{{document}}"
    ));
}

#[test]
fn gap_reads_the_record_and_finds_the_formulas_of_the_text_equal() {
    for (name, budget) in [
        ("3m22-990", 100),
        ("7_9-63", 100),
        ("7_3-9", 100),
        ("q8-8", 0),
    ] {
        let text = rendered(&corpus(name), Style::Text, budget);
        // The trivial component is left out: its formula has an ellipsis.
        let formulas = text.split("\n  B[").skip(2).filter_map(|part| {
            let (label, formula) = part.split("\n\n").next()?.split_once("] =")?;
            (!label.contains(',')).then_some(formula)
        });
        let script = format!(
            "{}; r := PermSplitResult;; i := E(4);; sqrt := Sqrt;; one := IdentityMat(r.rank);;
             for k in [1 .. r.rank] do BindGlobal(Concatenation(\"A\", String(k)), one[k]); od;
             Print([{}] = List(r.components{{[2 .. Length(r.components)]}}, c -> c.central), List(r.name, IntChar) = {:?}, \"\\n\");\n",
            rendered(&corpus(name), Style::Gap, budget),
            formulas.collect::<Vec<_>>().join(","),
            AWKWARD.as_bytes()
        );
        assert_eq!(
            run("gap", &["-A", "-q", "--quitonbreak"], "result.g", &script).trim(),
            "truetrue",
            "{name}"
        );
    }
}
