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

/// A group of the corpus. The quaternion group gets no budget for a search.
fn of_corpus(name: &str, style: Style) -> String {
    rendered(&corpus(name), style, if name == "q8-8" { 0 } else { 100 })
}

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
    let check = |group: &Group, part: &str| {
        let text = rendered(group, Style::Text, 100);
        assert!(text.contains(part), "{part} is not in {text}");
    };
    let m22 = corpus("m22-770");
    check(&m22, "\n770 = 1 + 21 + 2*55 + 99 + 154 + 385\n");
    check(&m22, "B[21] = 3/110*(A1 - 3/8*A2 + 1/12*A3 + A4 +");
    let in_surds = "B[1b] = 1/3*(A1 - 1/2*(1 - i*sqrt(3))*A2 - 1/2*(1 + i*sqrt(3))*A3)\n";
    check(&groups::cyclic(3), in_surds);
    let c9 = groups::cyclic(9);
    check(&c9, "1d: multiplicity 1, complex, over Q(E(9))\n");
    check(&c9, " + E(9)*A");
    let biquadratic = "105a: multiplicity 1, complex, over Q(i*sqrt(3), i*sqrt(11))\n";
    check(&corpus("3m22-990"), biquadratic);
    let subfield = "over a subfield of degree 6 of Q(E(31))\n";
    check(&corpus("31_5-31"), subfield);
    let quaternionic = "2: multiplicity 2, quaternionic, over Q(i); character field Q\n";
    check(&corpus("q8-8"), quaternionic);
}

/// Runs a program in a new folder that holds `contents` as `file`, and returns what it printed.
fn run(program: &str, arguments: &[&str], file: &str, contents: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(file), contents).unwrap();
    let mut command = Command::new(program);
    command.args(arguments).arg(file).current_dir(&folder);
    let output = command.stdin(Stdio::null()).output();
    let output = output.unwrap_or_else(|_| panic!("this test needs {program}"));
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{printed}");
    printed
}

#[test]
fn latex_compiles_within_its_margins() {
    let flags = ["-interaction=nonstopmode", "-halt-on-error"];
    let compile = |document: &str| run("pdflatex", &flags, "result.tex", document);
    for name in ["3m22-2016", "mcl-22275c", "31_5-31", "q8-8"] {
        let log = compile(&of_corpus(name, Style::Latex));
        assert!(!log.contains("Overfull \\hbox"), "{name}: {log}");
    }
    let fragment = rendered(&corpus("7_3-9"), Style::LatexFragment, 100);
    compile(&format!(
        "\\documentclass{{article}}\\usepackage{{amsmath,amssymb}}\\begin{{document}}${fragment}$\\end{{document}}"
    ));
}

#[test]
fn gap_reads_the_record_and_finds_the_formulas_of_the_text_equal() {
    for name in ["3m22-990", "7_9-63", "7_3-9", "q8-8"] {
        let text = of_corpus(name, Style::Text);
        // The trivial component is left out: its formula has an ellipsis.
        let formulas = text.split("\n  B[").skip(2).filter_map(|part| {
            let (label, formula) = part.split("\n\n").next()?.split_once("] =")?;
            (!label.contains(',')).then_some(formula)
        });
        let script = format!(
            "{}; r := PermSplitResult;; i := E(4);; sqrt := Sqrt;; one := IdentityMat(r.rank);;
             for k in [1 .. r.rank] do BindGlobal(Concatenation(\"A\", String(k)), one[k]); od;
             Print([{}] = List(r.components{{[2 .. Length(r.components)]}}, c -> c.central), List(r.name, IntChar) = {:?}, \"\\n\");\n",
            of_corpus(name, Style::Gap),
            formulas.collect::<Vec<_>>().join(","),
            AWKWARD.as_bytes()
        );
        let printed = run("gap", &["-A", "-q", "--quitonbreak"], "result.g", &script);
        assert_eq!(printed.trim(), "truetrue", "{name}");
    }
}
