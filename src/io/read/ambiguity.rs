//! Texts with two readings. The usual one is kept, and a note names the other if its group differs.

use rustc_hash::FxHashSet;

use super::Reader;
use super::contents::{Contents, Written};
use super::cycles::Cycles;
use super::images::Images;
use super::input_form::InputForm;
use crate::base::Control;
use crate::group::{Group, Permutation, order_at_least};

/// Up to this degree it is worked out whether two readings give one group.
const COMPARED_DEGREE: usize = 20;

/// Whether each generator is one cycle through all the points, and so could be a list of images; but not
/// every one the identity.
fn are_tuples(contents: &Contents) -> bool {
    let tuple = |written: &Written| {
        let cycles = written.cycles()?;
        let mut each = cycles.cycles();
        let (only, None) = (each.next()?, each.next()) else {
            return None;
        };
        let is_sorted = only.iter().map(|&point| Cycles::point(point)).is_sorted();
        (only.len() == cycles.largest + usize::from(cycles.zero_line.is_some()))
            .then_some((only.len(), is_sorted))
    };
    let tuples: Option<Vec<_>> = contents.written().map(tuple).collect();
    tuples.is_some_and(|tuples| {
        tuples.iter().all(|tuple| tuple.0 == tuples[0].0) && tuples.iter().any(|tuple| !tuple.1)
    })
}

/// Whether tuples with a 0, which are no cycles from 1, are lists of images. Cycles would all begin with the 0.
pub(super) fn are_images_from_zero(contents: &Contents) -> bool {
    let mut all = contents.written().filter_map(Written::cycles);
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
    let is_row = |list: &&Images| list.points.len() == n && list.phases.is_none();
    let lists = contents.written().map(Written::images);
    let rows = lists.map(|list| Some(&list.filter(is_row)?.points));
    let Some(rows) = rows.collect::<Option<Vec<_>>>().filter(|_| n > 2) else {
        return false;
    };
    let differs = |j: usize| FxHashSet::from_iter(rows.iter().map(|row| row[j])).len() == n;
    (0..n).all(|i| rows[i][i] == rows[0][0]) && (0..n).all(differs)
}

/// The other reading that the `contents` may have, and how to say so.
fn suspicion(contents: &Contents) -> Option<(InputForm, &'static str)> {
    let is_ascending = |written: &Written| {
        let points = written.images().map(|list| &list.points);
        points.is_some_and(|points| points.len() > 1 && points.is_sorted())
    };
    let is_cycle = |written: &Written| written.cycles().is_some_and(|c| c.cycles().count() == 1);
    let has_lists_of_several = (2..contents.generators.len()).contains(&contents.lists);
    if is_latin_square(contents) {
        let note = "read each row as a generator; if they are the relations of a scheme, say --input-form relations";
        Some((InputForm::Relations, note))
    } else if are_tuples(contents) {
        let note =
            "read each tuple as a cycle; if they are lists of images, say --input-form images";
        Some((InputForm::Images, note))
    } else if contents.has_bare_lists && contents.written().all(is_ascending) {
        let note = "read each list as images, which move nothing; if they are cycles, say --input-form cycles";
        Some((InputForm::Cycles, note))
    } else if has_lists_of_several && contents.written().all(is_cycle) {
        let note = "read each cycle as a generator; if each list of cycles is one, say --input-form cycle-lists";
        Some((InputForm::CycleLists, note))
    } else {
        None
    }
}

/// The note for `contents` that the `reader` has found.
pub(super) fn note(reader: &Reader, contents: &Contents) -> Option<String> {
    let (start, _) = contents.generators.first()?;
    let control = &reader.control;
    let (other, note) = suspicion(contents).filter(|_| !contents.makes_group)?;
    let read = |form: Option<InputForm>| {
        let mut trial = Reader {
            zero_based: reader.zero_based,
            form,
            is_comparing: true,
            ..Reader::new(control)
        };
        trial.add(start.name, start.text()).ok()?;
        trial.finish().ok()
    };
    let differs = other == InputForm::Relations
        || !are_equal(&[read(None)?.group, read(Some(other))?.group], control);
    differs.then(|| format!("{}: {note}", start.place()))
}

fn are_equal(groups: &[Group; 2], control: &Control) -> bool {
    let [first, second] = groups.each_ref().map(|g| g.generators().iter());
    let [first, second] = [first, second].map(|g| Vec::from_iter(g.map(Permutation::images)));
    let order = |generators: &[&[u32]]| order_at_least(generators, usize::MAX, control).ok();
    groups[0].degree() == groups[1].degree()
        && groups[0].degree() <= COMPARED_DEGREE
        && order(&first) == order(&second)
        && order(&first) == order(&[first, second].concat())
}
