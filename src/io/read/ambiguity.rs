//! Texts with two readings. The usual one is kept, and a note names the other if its group differs.

use rustc_hash::FxHashSet;

use super::Reader;
use super::contents::{Contents, Written};
use super::cursor::Cursor;
use super::cycles::Cycles;
use super::input_form::InputForm;
use crate::base::Control;
use crate::group::{Group, Permutation, order_at_least};

/// Up to this degree it is worked out whether two readings give one group.
const COMPARED_DEGREE: usize = 20;

/// Whether each generator is one cycle through all the points, and so could be a list of images; but not
/// every one the identity.
fn are_tuples(contents: &Contents) -> bool {
    let tuple = |(_, written): &(Cursor, Written)| {
        let cycles = written.cycles()?;
        let mut each = cycles.cycles();
        let (only, None) = (each.next()?, each.next()) else {
            return None;
        };
        let is_sorted = only.iter().map(|&point| Cycles::point(point)).is_sorted();
        (only.len() == cycles.largest + usize::from(cycles.zero_line.is_some()))
            .then_some((only.len(), is_sorted))
    };
    let tuples: Option<Vec<_>> = contents.generators.iter().map(tuple).collect();
    tuples.is_some_and(|tuples| {
        tuples.iter().all(|tuple| tuple.0 == tuples[0].0) && tuples.iter().any(|tuple| !tuple.1)
    })
}

/// Whether tuples with a 0, which are no cycles from 1, are lists of images. Cycles would all begin with the 0.
pub(super) fn are_images_from_zero(contents: &Contents) -> bool {
    let mut all = contents
        .generators
        .iter()
        .filter_map(|(_, written)| written.cycles());
    let begins_late = |cycles: &Cycles| cycles.cycles().any(|cycle| Cycles::point(cycle[0]) != 0);
    !(contents.makes_group || contents.counts_from_zero || contents.may_count_from_zero)
        && all.clone().all(|cycles| cycles.zero_line.is_some())
        && are_tuples(contents)
        && all.any(begins_late)
}

/// Whether the lists of images make a Latin square with one label on its diagonal, as the relations of a thin
/// scheme do.
fn is_latin_square(contents: &Contents) -> bool {
    let n = contents.generators.len();
    let rows = contents
        .generators
        .iter()
        .map(|(_, written)| match written {
            Written::Images(list) if list.points.len() == n && list.phases.is_none() => {
                Some(&list.points)
            }
            _ => None,
        });
    let Some(rows) = rows.collect::<Option<Vec<_>>>().filter(|_| n > 2) else {
        return false;
    };
    let differs = |j: usize| FxHashSet::from_iter(rows.iter().map(|row| row[j])).len() == n;
    (0..n).all(|i| rows[i][i] == rows[0][0]) && (0..n).all(differs)
}

/// The other reading that the `contents` may have, and how to say so.
fn suspicion(contents: &Contents) -> Option<(InputForm, &'static str)> {
    let all = || contents.generators.iter().map(|(_, written)| written);
    if is_latin_square(contents) {
        return Some((
            InputForm::Relations,
            "read each row as a generator; if they are the relations of a scheme, say --input-form relations",
        ));
    }
    if are_tuples(contents) {
        return Some((
            InputForm::Images,
            "read each tuple as a cycle; if they are lists of images, say --input-form images",
        ));
    }
    let is_ascending = |written: &Written| matches!(written, Written::Images(list) if list.points.len() > 1 && list.points.is_sorted());
    if contents.has_bare_lists && all().all(is_ascending) {
        return Some((
            InputForm::Cycles,
            "read each list as images, which move nothing; if they are cycles, say --input-form cycles",
        ));
    }
    let is_cycle = |written: &Written| {
        written
            .cycles()
            .is_some_and(|cycles| cycles.cycles().count() == 1)
    };
    (contents.lists > 1 && contents.lists < contents.generators.len() && all().all(is_cycle)).then_some((
        InputForm::CycleLists,
        "read each cycle as a generator; if each list of cycles is one, say --input-form cycle-lists",
    ))
}

pub(super) fn note(
    name: &str,
    text: &[u8],
    contents: &Contents,
    zero_based: bool,
    control: &Control,
) -> Option<String> {
    let (other, note) = suspicion(contents).filter(|_| !contents.makes_group)?;
    let read = |form: Option<InputForm>| {
        let mut reader = Reader::new(control);
        (reader.zero_based, reader.form, reader.is_comparing) = (zero_based, form, true);
        reader.add(name, text).and_then(|()| reader.finish()).ok()
    };
    let differs = other == InputForm::Relations
        || !are_equal(&[read(None)?.group, read(Some(other))?.group], control);
    differs.then(|| format!("{}: {note}", contents.generators[0].0.place()))
}

fn are_equal(groups: &[Group; 2], control: &Control) -> bool {
    let [first, second] = groups
        .each_ref()
        .map(|g| Vec::from_iter(g.generators().iter().map(Permutation::images)));
    let order = |generators: &[&[u32]]| order_at_least(generators, usize::MAX, control).ok();
    groups[0].degree() == groups[1].degree()
        && groups[0].degree() <= COMPARED_DEGREE
        && order(&first) == order(&second)
        && order(&first) == order(&[first, second].concat())
}
