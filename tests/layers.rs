//! The modules of `src/` import one way: no folder from one above it, and no siblings in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// From the bottom up, as on the architecture page.
const LAYERS: [&str; 12] = [
    "base",
    "arith",
    "linalg",
    "group",
    "centralizer",
    "module",
    "forms",
    "io",
    "sdp",
    "api",
    "daemon",
    "cli",
];

type Module = Vec<String>;
type Sources = BTreeMap<Module, String>;

/// The code of each module, without its comments and its tests.
fn read(folder: &Path, module: &Module, sources: &mut Sources) {
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let mut inner = module.clone();
        inner.extend((name != "mod").then(|| name.to_owned()));
        if ["tests", "testing", "lib", "main"].contains(&name) {
            continue;
        } else if path.is_dir() {
            read(&path, &inner, sources);
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        let lines = text.lines().take_while(|line| *line != "mod tests {");
        let code = lines.filter(|line| !line.trim_start().starts_with("//"));
        sources.insert(inner, code.collect::<Vec<_>>().join(" "));
    }
}

/// The paths in the tree at the start of `tokens`, such as `a::{b, c::d}`.
fn expand(mut path: Module, tokens: &mut &[&str], paths: &mut Vec<Module>) {
    while let [token, rest @ ..] = *tokens {
        *tokens = rest;
        if *token == "{" {
            while tokens[0] != "}" {
                expand(path.clone(), tokens, paths);
                let end = tokens.iter().position(|t| [",", "}"].contains(t)).unwrap();
                *tokens = &tokens[end + usize::from(tokens[end] == ",")..];
            }
            *tokens = &tokens[1..];
            return;
        }
        match *token {
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            name => path.push(name.into()),
        }
        match *tokens {
            ["::", rest @ ..] => *tokens = rest,
            _ => break,
        }
    }
    paths.push(path);
}

/// Every path in the `code` of `module` that starts with `crate` or `super`, from the root.
fn imports(module: &Module, code: &str) -> Vec<Module> {
    // A path in a macro is an import of the macro's user.
    let spaced = code.replace("$crate", "").replace("::", " :: ").replace(
        |c: char| !c.is_alphanumeric() && !"_:{},".contains(c),
        " ; ",
    );
    let spaced = ["{", "}", ","].iter().fold(spaced, |text, mark| {
        text.replace(mark, &format!(" {mark} "))
    });
    let tokens: Vec<&str> = spaced.split([' ', ';']).filter(|t| !t.is_empty()).collect();
    let mut rest = &tokens[..];
    let mut paths = Vec::new();
    while !rest.is_empty() {
        match rest {
            ["crate" | "super", "::", ..] => expand(module.clone(), &mut rest, &mut paths),
            _ => rest = &rest[1..],
        }
    }
    paths
}

fn faults(sources: &Sources) -> BTreeSet<String> {
    let mut faults = BTreeSet::new();
    let mut edges = BTreeMap::<Module, BTreeSet<Module>>::new();
    let layer = |path: &Module| LAYERS.iter().position(|name| *name == path[0]);
    for (module, code) in sources {
        for path in imports(module, code) {
            // A name from the root, such as `crate::Group`, would hide its layer.
            if layer(&path).is_none() || layer(&path) > layer(module) {
                faults.insert(format!("{} imports {}", module.join("/"), path.join("::")));
            }
            let shared = module.iter().zip(&path).take_while(|(a, b)| a == b).count();
            if shared == module.len().min(path.len()) {
                continue;
            }
            if sources.contains_key(&path[..=shared]) {
                let sibling = path[..=shared].to_vec();
                edges
                    .entry(module[..=shared].to_vec())
                    .or_default()
                    .insert(sibling);
            } else if shared > 0 && !defines(&sources[&module[..shared]], &path[shared]) {
                faults.insert(format!(
                    "{} hides a sibling behind {}",
                    module.join("/"),
                    path.join("::")
                ));
            }
        }
    }
    for start in edges.keys() {
        let mut reached = Vec::from_iter(&edges[start]);
        let mut next = 0;
        while let Some(&module) = reached.get(next) {
            for other in edges.get(module).into_iter().flatten() {
                reached.extend((!reached.contains(&other)).then_some(other));
            }
            next += 1;
        }
        if reached.contains(&start) {
            faults.insert(format!("{} is in a circle", start.join("/")));
        }
    }
    faults
}

fn defines(code: &str, name: &str) -> bool {
    let kinds = ["fn", "struct", "enum", "trait", "type", "const", "static"];
    kinds
        .iter()
        .any(|kind| code.contains(&format!("{kind} {name}")))
}

fn sources() -> Sources {
    let mut sources = Sources::new();
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    read(&src, &Vec::new(), &mut sources);
    sources
}

#[test]
fn imports_run_one_way() {
    let sources = sources();
    let folders = BTreeSet::from_iter(sources.keys().map(|module| module[0].as_str()));
    assert_eq!(folders, BTreeSet::from(LAYERS));
    let faults = Vec::from_iter(faults(&sources));
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_planted_import_is_found() {
    for (module, import, fault) in [
        (
            "base/error",
            "use crate::{base::Once, io::Reader};",
            "base/error imports io::Reader",
        ),
        (
            "arith/number",
            "fn f(_: crate::Group) {}",
            "arith/number imports Group",
        ),
        (
            "base/error",
            "use super::control::Control;",
            "base/error is in a circle",
        ),
        (
            "base/error",
            "use super::Progress;",
            "base/error hides a sibling behind base::Progress",
        ),
    ] {
        let mut sources = sources();
        let module = Vec::from_iter(module.split('/').map(String::from));
        *sources.get_mut(&module).unwrap() += import;
        assert!(faults(&sources).contains(fault), "{fault}");
    }
}
