//! Methods that read the generators and the orbitals.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::Serialize;

use super::page::Page;
use super::{check_entries, from_one, member};
use crate::base::Control;
use crate::centralizer::Orbitals;
use crate::daemon::fault::Outcome;
use crate::daemon::output::Json;
use crate::daemon::request::{Param, Request, index};
use crate::daemon::stages::Stages;
use crate::group::{Edge, Group, OrbitSearch};
use crate::io::{Count, Document, Lazy, WireRepresentation};

pub(super) async fn generators(mut request: Request) -> Outcome<Json> {
    let elements = request.take_optional("elements");
    let problem = request.handle()?.state.opened.problem.clone();
    if let Some(elements) = elements {
        let job = move |control: &Control| {
            let elements = elements.elements(&problem, control)?;
            Json::new(&WireRepresentation(&elements), control)
        };
        return request.compute(job).await;
    }
    let job =
        move |control: &Control| Json::new(&WireRepresentation(problem.representation()?), control);
    let daemon = &request.daemon;
    daemon.queries.run(daemon.control(), job).await
}

pub(super) async fn labels(mut request: Request) -> Outcome<Json> {
    let first = request.optional("first")?.unwrap_or(1);
    let count = request.optional("count")?.unwrap_or(usize::MAX);
    let problem = request.handle()?.state.opened.problem.clone();
    let job = move |control: &Control| {
        let degree = problem.points()?;
        let start = index(first, degree, "`first`")?;
        let labels = problem.labels(start..start + count.min(degree - start), control)?;
        member("labels", &labels, control)
    };
    request.compute(job).await
}

pub(super) async fn orbit_lengths(request: Request) -> Outcome<Json> {
    let mut stages = request.orbital_stages()?;
    let orbitals = stages.orbitals().await?;
    let lengths: Vec<Count> = if stages.problem().points().is_ok() {
        let diagonal = orbitals.list().iter().take_while(|o| o.is_diagonal());
        diagonal.map(|o| o.size.into()).collect()
    } else {
        let algebra = stages.algebra().await?;
        let length = |r| Count(algebra.exact_size(r).into_parts().1);
        (0..algebra.orbits()).map(length).collect()
    };
    let job = move |control: &Control| member("lengths", &lengths, control);
    stages.query(job).await
}

/// The orbitals, for a method that speaks of points.
async fn with_points(stages: &mut Stages) -> Outcome<Arc<Orbitals>> {
    stages.problem().points()?;
    stages.orbitals().await
}

pub(super) async fn orbitals(request: Request) -> Outcome<Json> {
    let mut stages = request.orbital_stages()?;
    let orbitals = stages.orbitals().await?;
    let job = move |control: &Control| Json::new(&Document::of_orbitals(&orbitals), control);
    let daemon = &stages.daemon;
    daemon.queries.run(daemon.control(), job).await
}

pub(super) async fn orbital_of(mut request: Request) -> Outcome<Json> {
    let pairs = request.take("pairs")?;
    let mut stages = request.orbital_stages()?;
    let orbitals = with_points(&mut stages).await?;
    let job = move |control: &Control| {
        let pairs = pairs.pairs(orbitals.degree())?;
        let numbers = pairs.iter().map(|&[i, j]| orbitals.orbital_of(i, j) + 1);
        member("orbitals", &Lazy(numbers), control)
    };
    stages.query(job).await
}

pub(super) async fn orbital_rows(mut request: Request) -> Outcome<Json> {
    let page = Page::take(&mut request)?;
    let mut stages = request.orbital_stages()?;
    let orbitals = with_points(&mut stages).await?;
    let job = move |control: &Control| {
        let row = |i| from_one(orbitals.row(i));
        let rows = page.fill(orbitals.degree(), control, |points| Lazy(points.map(row)))?;
        Json::new(&rows, control)
    };
    stages.query(job).await
}

/// The indices of the orbitals that a request lists, or else of all.
pub(super) fn chosen(orbitals: Option<Param>, rank: usize) -> Outcome<Vec<usize>> {
    super::chosen(orbitals, rank, "each of `orbitals`")
}

/// The least point of the orbit that the pairs of orbital `r` start in.
fn base(orbitals: &Orbitals, r: usize) -> u32 {
    orbitals.list()[orbitals.list()[r].source].pair.0
}

pub(super) async fn suborbits(mut request: Request) -> Outcome<Json> {
    #[derive(Serialize)]
    struct Suborbit<'a> {
        orbital: usize,
        base: u32,
        points: &'a [u32],
    }
    let wanted = request.take_optional("orbitals");
    let mut stages = request.orbital_stages()?;
    let orbitals = with_points(&mut stages).await?;
    let job = move |control: &Control| {
        let wanted = chosen(wanted, orbitals.rank())?;
        let length = |&r: &usize| orbitals.list()[r].length as usize;
        let points = wanted.iter().map(length).sum();
        check_entries(points, "ask for fewer `orbitals`", control)?;
        // The row of a base holds all its suborbits.
        let mut cells = vec![Vec::new(); orbitals.rank()];
        for base in BTreeSet::from_iter(wanted.iter().map(|&r| base(&orbitals, r))) {
            control.check()?;
            for (j, r) in (1..).zip(orbitals.row(base)) {
                cells[r as usize].push(j);
            }
        }
        let suborbits = wanted.iter().map(|&r| Suborbit {
            orbital: r + 1,
            base: base(&orbitals, r) + 1,
            points: &cells[r],
        });
        member("suborbits", &Lazy(suborbits), control)
    };
    stages.query(job).await
}

pub(super) async fn orbital_graph(mut request: Request) -> Outcome<Json> {
    let number = request.required("orbital")?;
    let mut stages = request.orbital_stages()?;
    let (problem, orbitals) = (stages.problem(), with_points(&mut stages).await?);
    let job = move |control: &Control| {
        let r = index(number, orbitals.rank(), "`orbital`")?;
        let arcs = orbitals.list()[r].size as usize;
        let instead = "ask for group/suborbits, or for pages of group/orbitalRows";
        check_entries(arcs, instead, control)?;
        let lists = match problem.permutations() {
            Ok(group) => neighbours(group, &orbitals, r, control)?,
            Err(_) => {
                let list = |i| {
                    let row = (0..).zip(orbitals.row(i));
                    Vec::from_iter(row.filter(|pair| pair.1 as usize == r).map(|pair| pair.0))
                };
                (0..orbitals.degree() as u32).map(list).collect()
            }
        };
        let sorted = lists.iter().map(|list| {
            let mut list = from_one(list.clone());
            list.sort_unstable();
            list
        });
        member("neighbours", &Lazy(sorted), control)
    };
    stages.answer(job).await
}

/// The neighbours of i^g are the images of those of i, so one suborbit gives them all.
fn neighbours(
    group: &Group,
    orbitals: &Orbitals,
    r: usize,
    control: &Control,
) -> Outcome<Vec<Vec<u32>>> {
    let mut lists = vec![Vec::new(); group.degree()];
    let generators = group.images();
    let orbit = OrbitSearch::of_point(base(orbitals, r), group.degree(), &generators, control)?;
    for (place, &point) in (0..).zip(&orbit.points) {
        control.check()?;
        lists[point as usize] = match orbit.tree.edge_to(place) {
            None => orbitals.suborbit(r),
            Some(Edge { from, generator }) => {
                let image = |&j: &u32| generators[generator as usize][j as usize];
                let parent = orbit.points[from as usize];
                lists[parent as usize].iter().map(image).collect()
            }
        };
    }
    Ok(lists)
}
