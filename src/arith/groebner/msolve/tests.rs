//! The real library against the built-in engine, and workers that fail in every way they can.

use std::path::Path;

use fastrand::Rng;

use super::*;
use crate::arith::groebner::Engine;
use crate::arith::groebner::tests::{
    PRIME, PRIMES, System, basis_of, cyclic, katsura, polynomial, random_system,
};

/// Cargo builds the binary beside the folder of the test programs.
fn binary() -> PathBuf {
    let tests = std::env::current_exe().unwrap();
    let binary = tests.parent().unwrap().with_file_name("permsplit");
    assert!(binary.exists(), "run `cargo build` first, for the binary");
    binary
}

/// The engine of the installed library.
pub(crate) fn real_msolve() -> Engine {
    Engine::msolve(None, binary())
}

fn run(engine: &Engine, variables: usize, prime: u32, system: &System) -> Result<System> {
    let control = Control::default();
    engine.reduced_basis(variables, prime, system, &mut (1 << 36), &control)
}

#[track_caller]
fn assert_agrees(engine: &Engine, variables: usize, prime: u32, system: &System) {
    let found = run(engine, variables, prime, system);
    assert_eq!(found, Ok(basis_of(variables, prime, system)), "{system:?}");
}

fn idle(engine: &Engine) -> MutexGuard<'_, Vec<Worker>> {
    match engine {
        Engine::Msolve(msolve) => msolve.idle(),
        Engine::BuiltIn => unreachable!(),
    }
}

fn idle_workers(engine: &Engine) -> Vec<u32> {
    Vec::from_iter(idle(engine).iter().map(|worker| worker.child.id()))
}

fn signal(process: u32, signal: i32) -> bool {
    // SAFETY: it takes no pointers.
    unsafe { libc::kill(process as i32, signal) == 0 }
}

/// A real engine with one idle worker, and that worker's process.
fn started() -> (Engine, u32) {
    let engine = real_msolve();
    assert_works(&engine);
    let process = idle_workers(&engine)[0];
    (engine, process)
}

fn assert_works(engine: &Engine) {
    assert_agrees(engine, 4, PRIME, &cyclic(4));
}

/// Compiles C `source` to a shared library.
fn library(folder: &Path, source: &str) -> PathBuf {
    let (file, library) = (folder.join("library.c"), folder.join("library.so"));
    let includes = "#include <signal.h>\n#include <stdio.h>\n#include <stdlib.h>\n";
    std::fs::write(&file, format!("{includes}{source}\n")).unwrap();
    let mut compiler = Command::new("cc");
    compiler.args(["-shared", "-fPIC", "-o"]).arg(&library);
    assert!(compiler.arg(file).status().unwrap().success());
    library
}

fn failure(library: &Path, worker: PathBuf) -> String {
    let engine = Engine::msolve(Some(library.into()), worker);
    let message = run(&engine, 4, PRIME, &cyclic(4)).unwrap_err().to_string();
    assert!(idle_workers(&engine).is_empty());
    message
}

#[test]
fn both_engines_agree_on_random_systems() {
    let (engine, process) = started();
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let (prime, used) = (PRIMES[rng.usize(..PRIMES.len())], rng.usize(1..=6));
        let variables = used + rng.usize(0..30);
        let system = random_system(rng, variables, used, prime);
        assert_agrees(&engine, variables, prime, &system);
    }
    assert_eq!(idle_workers(&engine), [process], "one worker serves all");
}

#[test]
fn both_engines_agree_on_dense_quadrics_with_dependent_linear_equations() {
    let engine = real_msolve();
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let (prime, free) = (PRIMES[rng.usize(..PRIMES.len())], rng.usize(1..=6));
        let n = free + rng.usize(0..=14);
        // No constant terms, so the origin keeps the system consistent.
        let linear: Vec<_> = (0..n).map(|i| vec![i]).collect();
        let squares = (0..n).flat_map(|i| (0..=i).map(move |j| vec![i, j]));
        let quadratic: Vec<_> = squares.chain(linear.clone()).collect();
        let counts = [
            (&linear, n - free),
            (&quadratic, rng.usize(free - 1..=free + 1)),
        ];
        let mut system = System::new();
        for (monomials, count) in counts {
            for _ in 0..count {
                let term = |m: &Vec<usize>| (rng.i64(0..prime.into()), m.clone());
                system.push(polynomial(n, prime, monomials.iter().map(term)));
            }
        }
        for _ in 0..10 {
            system.extend_from_within(..n - free);
        }
        rng.shuffle(&mut system);
        assert_agrees(&engine, n, prime, &system);
    }
}

#[test]
fn both_engines_agree_on_known_and_degenerate_systems() {
    let engine = real_msolve();
    let mut systems = vec![(7, cyclic(7)), (9, katsura(8))];
    for n in [0, 2] {
        let constant = |c| polynomial(n, PRIME, [(c, vec![])]);
        systems.extend([vec![], vec![constant(0)], vec![constant(0), constant(5)]].map(|s| (n, s)));
    }
    let mut with_zeros = cyclic(3);
    with_zeros[0].terms[0].1 = 0;
    with_zeros[1].terms[1].1 = PRIME;
    systems.push((3, with_zeros));
    for (n, system) in systems {
        assert_agrees(&engine, n, PRIME, &system);
    }
}

#[test]
fn threads_can_share_an_engine() {
    let engine = real_msolve();
    std::thread::scope(|scope| {
        for n in 3..=6 {
            let engine = engine.clone();
            scope.spawn(move || {
                for _ in 0..10 {
                    assert_agrees(&engine, n, PRIME, &cyclic(n));
                }
            });
        }
    });
    let processes = idle_workers(&engine);
    drop(engine);
    assert!(!processes.is_empty() && processes.iter().all(|&process| !signal(process, 0)));
}

/// Runs a system that takes minutes, and calls `interrupt` meanwhile. The worker must be gone
/// afterwards, and the engine must still work.
fn interrupted(mut budget: u64, interrupt: impl FnOnce(&Control, u32) + Send) -> Error {
    let (engine, process) = started();
    let control = Control::default();
    let result = std::thread::scope(|scope| {
        scope.spawn(|| {
            while !idle_workers(&engine).is_empty() {
                std::thread::sleep(5 * POLL);
            }
            interrupt(&control, process);
        });
        engine.reduced_basis(10, PRIME, &cyclic(10), &mut budget, &control)
    });
    assert!(!signal(process, 0));
    assert_works(&engine);
    result.unwrap_err()
}

#[test]
fn cancelling_kills_the_worker() {
    let error = interrupted(1 << 36, |control, _| control.cancel());
    assert_eq!(error, Error::Cancelled);
}

#[test]
fn running_out_of_budget_kills_the_worker() {
    assert_eq!(interrupted(1000, |_, _| ()), out_of_work());
}

#[test]
fn a_killed_worker_is_an_error() {
    let error = interrupted(1 << 36, |_, id| assert!(signal(id, libc::SIGKILL)));
    let is_death = matches!(&error, Error::Failed(m) if m.contains("died (signal: 9"));
    assert!(is_death, "{error}");
}

#[test]
fn a_worker_that_died_while_idle_is_replaced() {
    let (engine, process) = started();
    idle(&engine)[0].death();
    assert_works(&engine);
    assert_ne!(idle_workers(&engine), [process]);
}

#[test]
fn a_busy_worker_ends_when_its_parent_is_gone() {
    let mut command = Command::new(binary());
    command.stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.arg("msolve-worker").spawn().unwrap();
    let mut output = child.stdout.take().unwrap();
    wire::read_reply(&mut output).unwrap().unwrap();
    let request = Arrays::new(10, PRIME, &cyclic(10));
    request.write(child.stdin.as_mut().unwrap()).unwrap();
    std::thread::sleep(10 * POLL);
    // Waiting closes the pipe, as the parent's death does.
    assert!(child.wait().unwrap().success());
    let reply = wire::read_reply(&mut output);
    assert!(reply.is_err(), "it must not finish the system first");
}

#[test]
fn a_library_that_misbehaves_is_an_error() {
    let garbage = "long export_f4(void *m, int *size, int **lengths) {
        *size = 1; *lengths = malloc(4); **lengths = 7; return 0; }";
    for (source, expected) in [
        ("int other;", "no symbol export_f4"),
        (
            "void export_f4(void) { puts(\"text\"); exit(7); }",
            "died (exit status: 7)",
        ),
        ("void export_f4(void) { abort(); }", "died (signal: 6"),
        (
            "__attribute__((constructor)) void start(void) { exit(0); }",
            "died (exit status: 0)",
        ),
        (garbage, "malformed answer"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let message = failure(&library(folder.path(), source), binary());
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn what_a_library_prints_does_not_reach_its_answer() {
    let folder = tempfile::tempdir().unwrap();
    let source = "long export_f4(void) {
        for (int i = 0; i < 100000; i++) { puts(\"text\"); fputs(\"text\", stderr); }
        fflush(stdout); return 0; }";
    let engine = Engine::msolve(Some(library(folder.path(), source)), binary());
    assert_eq!(run(&engine, 4, PRIME, &cyclic(4)), Ok(Vec::new()));
}

#[test]
fn a_missing_library_or_worker_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let absent = folder.path().join("absent");
    assert!(failure(&absent, binary()).starts_with("cannot load the msolve library"));
    assert!(failure(folder.path(), binary()).ends_with("holds no libneogb"));
    assert!(failure(&absent, absent.clone()).starts_with("cannot start the msolve worker"));
    assert!(failure(&absent, "echo".into()).ends_with("malformed answer"));
}
