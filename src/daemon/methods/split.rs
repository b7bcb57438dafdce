//! Methods that give a split, or a part of it, and that check a saved one.

use std::sync::Arc;

use serde_json::json;
use serde_json::value::{RawValue, to_raw_value};

use super::page::Page;
use super::{check_entries, member};
use crate::arith::Cyclotomic;
use crate::base::{Control, Result};
use crate::centralizer::{Centralizer, Projector};
use crate::daemon::fault::Outcome;
use crate::daemon::output::Json;
use crate::daemon::request::{Request, index};
use crate::daemon::stages::Stages;
use crate::group::Representation;
use crate::io::{
    Count, Lazy, Style, WireComponent, WireExtension, WireField, WireProjector, WireStep,
    WithCertainty, numbers, write,
};
use crate::module::{Decomposed, Isotypic, ProjectorRows, Subspace};

pub(super) async fn document(mut request: Request) -> Outcome<Json> {
    let central = request.flag("central")?;
    request.split_stages()?.document(central).await
}

/// The split in the param `result`, if it is right.
pub(super) async fn verified(mut request: Request) -> Outcome<(Stages, Decomposed)> {
    let result = request.take("result")?;
    let stages = request.split_stages()?;
    let problem = stages.problem();
    let options = stages.options();
    let check = move |control: &Control| {
        Ok(problem.restore(result.json().as_bytes(), &options, control)?)
    };
    let split = stages.compute(check).await?;
    Ok((stages, split))
}

pub(super) async fn verify(request: Request) -> Outcome<Json> {
    let certainty = verified(request).await?.1.certainty();
    let answer = json!({"verified": true});
    Ok(Json::small(&WithCertainty::new(answer, &certainty)))
}

/// Takes the last params, and answers with what `job` reads off the split.
async fn query(
    request: Request,
    job: impl FnOnce(&Decomposed, &Control) -> Outcome<Json> + Send + 'static,
) -> Outcome<Json> {
    let mut stages = request.split_stages()?;
    let split = stages.split().await?;
    stages.query(move |control| job(&split, control)).await
}

pub(super) async fn dimensions(request: Request) -> Outcome<Json> {
    let job = |split: &Decomposed, control: &Control| {
        let sizes = |c: &Isotypic| {
            let dimension = Count(c.exact_dimension.clone());
            json!({"dimension": dimension, "multiplicity": c.multiplicity})
        };
        let components = Lazy(split.components.iter().map(sizes));
        member("components", &components, control)
    };
    query(request, job).await
}

pub(super) async fn summary(request: Request) -> Outcome<Json> {
    let mut stages = request.split_stages()?;
    let split = stages.split().await?;
    let job = move |control: &Control| {
        let components = split.components.iter().map(|c| {
            json!({
                "dimension": Count(c.exact_dimension.clone()),
                "multiplicity": c.multiplicity,
                "indicator": c.indicator,
                "character_field": WireField::new(None, c.character_field),
            })
        });
        let input = match &split.representation {
            Some(Representation::Matrices(_)) => "matrices",
            Some(Representation::Monomial(given)) if given.root() > 1 => "monomial",
            Some(_) => "permutations",
            None if split.points().is_ok() => "relations",
            None => "table",
        };
        let answer = json!({
            "degree": Count(split.degree()),
            "rank": Count(split.rank()),
            "kind": input,
            "listed": split.listed().is_some(),
            "method": split.method.name(),
            "components": Vec::from_iter(components),
        });
        Json::new(&answer, control)
    };
    stages.derive(job).await
}

/// Answers at once where the split holds the `projectors` of the component, or they are not needed.
async fn read_or_compute(
    stages: &Stages,
    split: Arc<Decomposed>,
    (component, projectors): (usize, bool),
    job: impl FnOnce(&Decomposed, &Control) -> Outcome<Json> + Send + 'static,
) -> Outcome<Json> {
    let holds = |ring: &Centralizer| !projectors || ring.split.has_projectors(component);
    match split.listed().is_some_and(holds) {
        true => stages.query(move |control| job(&split, control)).await,
        false => stages.answer(move |control| job(&split, control)).await,
    }
}

pub(super) async fn component(mut request: Request) -> Outcome<Json> {
    let choice = Choice::component(&mut request)?;
    let central = request.flag("central")?;
    let mut stages = request.split_stages()?;
    let split = stages.split().await?;
    let index = choice.subspace(&split)?.component;
    let job = move |split: &Decomposed, control: &Control| {
        let ring = split.ring(control)?;
        let component = match central {
            true => &ring.central()[index],
            false => ring.component(index, control)?,
        };
        let wire = WireComponent::new(component, &ring.algebra, central);
        Json::new(&wire, control)
    };
    read_or_compute(&stages, split, (index, !central), job).await
}

pub(super) async fn centrals(request: Request) -> Outcome<Json> {
    let job = |split: &Decomposed, control: &Control| {
        let components = split.ring(control)?.central();
        let entries = components.len() * components[0].central.len();
        check_entries(entries, "ask for one split/component at a time", control)?;
        let centrals = components.iter().map(|c| numbers(&c.central));
        member("centrals", &Lazy(centrals), control)
    };
    query(request, job).await
}

pub(super) async fn trace(request: Request) -> Outcome<Json> {
    let job = |split: &Decomposed, control: &Control| {
        let steps = split.trace();
        let steps = member("steps", &Lazy(steps.iter().map(WireStep::from)), control)?;
        Ok(steps.merged(&json!({"plan": split.plan.to_string()})))
    };
    query(request, job).await
}

pub(super) async fn render(mut request: Request) -> Outcome<Json> {
    let style = request.take("format")?.choice(&[
        ("text", Some(Style::Text)),
        ("latex", Some(Style::Latex)),
        ("math", Some(Style::LatexFragment)),
        ("gap", Some(Style::Gap)),
        ("trace", None),
    ])?;
    let name: Option<String> = request.optional("name")?;
    let central = request.flag("central")?;
    let mut stages = request.split_stages()?;
    let split = stages.split().await?;
    let job = move |control: &Control| {
        let text = match style {
            Some(style) => write::render(style, &split, central, name.as_deref(), control)?,
            None => write::text::trace(&split.trace()),
        };
        member("text", &text, control)
    };
    stages.answer(job).await
}

/// The params `component` and `copy`.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    component: usize,
    copy: Option<usize>,
}

impl Choice {
    pub fn component(request: &mut Request) -> Outcome<Self> {
        Ok(Self {
            component: request.required("component")?,
            copy: None,
        })
    }

    pub fn projector(request: &mut Request) -> Outcome<Self> {
        Ok(Self {
            copy: request.optional("copy")?,
            ..Self::component(request)?
        })
    }

    pub fn subspace(self, split: &Decomposed) -> Outcome<Subspace> {
        let component = index(self.component, split.components.len(), "`component`")?;
        let count = split.components[component].multiplicity;
        let copy = self
            .copy
            .map(|copy| index(copy, count, "`copy`"))
            .transpose()?;
        Ok(Subspace { component, copy })
    }
}

/// Some rows of a projector: its distinct entries as text, and the place among those of each entry.
struct Entries {
    texts: Vec<Box<RawValue>>,
    places: Vec<Vec<u32>>,
    extension: Option<WireExtension>,
}

/// A row, and one column of it unless all are wanted.
type Wanted = (u32, Option<u32>);

/// In the orbitals of the whole space, the place of an entry among the coefficients is its orbital.
fn orbitals_of(ring: &Centralizer, (i, column): Wanted, control: &Control) -> Result<Vec<u32>> {
    control.check()?;
    Ok(match column {
        Some(j) => vec![ring.orbitals.orbital_of(i, j) as u32],
        None => ring.orbitals.row(i),
    })
}

/// Adds the entry (i, j) of the `rows` to the `values`, and gives its place. All zeros share the first.
fn place_of(rows: &ProjectorRows, i: usize, j: u32, values: &mut [Vec<Cyclotomic>]) -> u32 {
    if rows.powers.iter().all(|power| power.get(i, j).is_none()) {
        return 0;
    }
    for (list, power) in values.iter_mut().zip(&rows.powers) {
        list.push(power.get(i, j).cloned().unwrap_or(0.into()));
    }
    values[0].len() as u32 - 1
}

impl Entries {
    fn new(split: &Decomposed, at: Subspace, wanted: &[Wanted], control: &Control) -> Result<Self> {
        if let Some(ring) = split.listed() {
            let places = wanted.iter().map(|&row| orbitals_of(ring, row, control));
            let values = ring.projector(at.component, at.copy, control)?;
            return Self::spelled(&values, places.collect::<Result<_>>()?, control);
        }
        let rows =
            split.projector_rows(at, &Vec::from_iter(wanted.iter().map(|row| row.0)), control)?;
        let mut powers = vec![vec![0.into()]; rows.powers.len()];
        let mut places = Vec::new();
        for (i, (_, column)) in wanted.iter().enumerate() {
            control.check()?;
            let columns = column.map_or(0..rows.powers[0].width as u32, |j| j..j + 1);
            let row = columns.map(|j| place_of(&rows, i, j, &mut powers));
            places.push(row.collect());
        }
        let extension = rows.extension;
        Self::spelled(&Projector { powers, extension }, places, control)
    }

    /// Each of the `values` is written once, however often it occurs.
    fn spelled(values: &Projector, places: Vec<Vec<u32>>, control: &Control) -> Result<Self> {
        let WireProjector {
            coefficients,
            extension,
        } = values.into();
        let mut texts = Vec::new();
        for scalar in &coefficients {
            control.check()?;
            texts.push(to_raw_value(scalar).expect("a number is JSON"));
        }
        Ok(Self {
            texts,
            places,
            extension,
        })
    }

    fn row(&self, places: &[u32]) -> Vec<&RawValue> {
        let text = |&place: &u32| &*self.texts[place as usize];
        places.iter().map(text).collect()
    }

    /// The `answer`, with the extension that its scalars may lie in.
    fn extend(&self, answer: Json) -> Json {
        let extension = self.extension.iter().map(|t| json!({"extension": t}));
        extension.fold(answer, |answer, key| answer.merged(&key))
    }
}

pub(super) async fn entries(mut request: Request) -> Outcome<Json> {
    let choice = Choice::projector(&mut request)?;
    let pairs = request.take("pairs")?;
    let mut stages = request.split_stages()?;
    let degree = stages.problem().points()?;
    let split = stages.split().await?;
    let at = choice.subspace(&split)?;
    let job = move |split: &Decomposed, control: &Control| {
        let wanted = Vec::from_iter(pairs.pairs(degree)?.iter().map(|&[i, j]| (i, Some(j))));
        let found = Entries::new(split, at, &wanted, control)?;
        let entries = found.row(&found.places.concat());
        Ok(found.extend(member("entries", &entries, control)?))
    };
    read_or_compute(&stages, split, (at.component, at.copy.is_some()), job).await
}

pub(super) async fn rows(mut request: Request) -> Outcome<Json> {
    let choice = Choice::projector(&mut request)?;
    let page = Page::take(&mut request)?;
    let mut stages = request.split_stages()?;
    let degree = stages.problem().points()?;
    let split = stages.split().await?;
    let at = choice.subspace(&split)?;
    let job = move |split: &Decomposed, control: &Control| {
        let points = page.fill(degree, control, |points| points)?.rows;
        let wanted = Vec::from_iter(points.map(|i| (i, None)));
        let found = Entries::new(split, at, &wanted, control)?;
        let rows = Lazy(found.places.iter().map(|places| found.row(places)));
        Ok(found.extend(Json::new(&page.fill(degree, control, |_| rows)?, control)?))
    };
    read_or_compute(&stages, split, (at.component, at.copy.is_some()), job).await
}
