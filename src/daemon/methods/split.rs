//! Methods that give a split, or a part of it, and that check a saved one.

use std::sync::Arc;

use serde::Serialize;
use serde_json::json;
use serde_json::value::{RawValue, to_raw_value};

use super::page::Page;
use super::{check_entries, member};
use crate::arith::Cyclotomic;
use crate::base::Control;
use crate::centralizer::Projector;
use crate::daemon::fault::Outcome;
use crate::daemon::output::Json;
use crate::daemon::request::{Request, index};
use crate::daemon::stages::Stages;
use crate::forms::Subspace;
use crate::group::Representation;
use crate::io::{
    Count, Lazy, Style, WireComponent, WireExtension, WireField, WireProjector, WireStep,
    WithCertainty, numbers, write,
};
use crate::module::Decomposed;

pub(super) async fn document(mut request: Request) -> Outcome<Json> {
    let central = request.flag("central")?;
    request.split_stages()?.document(central).await
}

/// The split in the param `result`, if it is right.
pub(super) async fn verified(mut request: Request) -> Outcome<(Stages, Decomposed)> {
    let result = request.take("result")?;
    let stages = request.split_stages()?;
    let problem = stages.problem();
    let orbital_options = stages.orbital_options();
    let options = stages.options.clone();
    let check = move |control: &Control| {
        Ok(problem.restore(
            result.json().as_bytes(),
            &orbital_options,
            &options,
            control,
        )?)
    };
    let decomposed = stages.compute(check).await?;
    Ok((stages, decomposed))
}

pub(super) async fn verify(request: Request) -> Outcome<Json> {
    let certainty = verified(request).await?.1.space().certainty();
    Ok(Json::small(&WithCertainty::new(
        json!({"verified": true}),
        &certainty,
    )))
}

pub(super) async fn dimensions(request: Request) -> Outcome<Json> {
    let mut stages = request.split_stages()?;
    let decomposed = stages.split().await?;
    let job = move |control: &Control| {
        let summaries = decomposed.space().summaries().into_iter();
        let sizes = summaries
            .map(|c| json!({"dimension": Count(c.dimension), "multiplicity": c.multiplicity}));
        member("components", &Lazy(sizes), control)
    };
    stages.query(job).await
}

pub(super) async fn summary(request: Request) -> Outcome<Json> {
    let mut stages = request.split_stages()?;
    let decomposed = stages.split().await?;
    let job = move |control: &Control| {
        let space = decomposed.space();
        let components = space.summaries().into_iter().map(|c| {
            json!({
                "dimension": Count(c.dimension),
                "multiplicity": c.multiplicity,
                "indicator": c.indicator,
                "character_field": WireField::new(None, c.character_field),
            })
        });
        let kind = match (decomposed.representation(), decomposed.listed()) {
            (Some(Representation::Matrices(_)), _) => "matrices",
            (Some(Representation::Monomial(given)), _) if given.root() > 1 => "monomial",
            (Some(_), _) => "permutations",
            (None, Some(ring)) if ring.orbitals.origin() > crate::centralizer::Origin::Table => {
                "relations"
            }
            (None, _) => "table",
        };
        let answer = json!({
            "degree": Count(space.degree()),
            "rank": Count(space.rank()),
            "kind": kind,
            "listed": decomposed.listed().is_some(),
            "method": decomposed.method().name(),
            "components": Vec::from_iter(components),
        });
        Json::new(&answer, control)
    };
    stages.derive(job).await
}

/// Answers at once where the split holds the `projectors` of the component, or they are not needed.
async fn read_or_compute(
    stages: &Stages,
    decomposed: Arc<Decomposed>,
    (component, projectors): (usize, bool),
    job: impl FnOnce(&Decomposed, &Control) -> Outcome<Json> + Send + 'static,
) -> Outcome<Json> {
    let is_held = decomposed
        .listed()
        .is_some_and(|ring| !projectors || ring.split.has_projectors(component));
    let job = move |control: &Control| job(&decomposed, control);
    if is_held {
        stages.query(job).await
    } else {
        stages.answer(job).await
    }
}

pub(super) async fn component(mut request: Request) -> Outcome<Json> {
    let (choice, central) = (Choice::component(&mut request)?, request.flag("central")?);
    let mut stages = request.split_stages()?;
    let decomposed = stages.split().await?;
    let index = choice.subspace(&decomposed)?.component;
    let job = move |decomposed: &Decomposed, control: &Control| {
        let ring = decomposed.whole(control)?;
        let component = if central {
            &ring.central()[index]
        } else {
            ring.component(index, control)?
        };
        Json::new(
            &WireComponent::new(component, &ring.algebra, central),
            control,
        )
    };
    read_or_compute(&stages, decomposed, (index, !central), job).await
}

pub(super) async fn centrals(request: Request) -> Outcome<Json> {
    let mut stages = request.split_stages()?;
    let decomposed = stages.split().await?;
    let job = move |control: &Control| {
        let components = decomposed.whole(control)?.central();
        check_entries(
            components.len() * components[0].central.len(),
            "ask for one split/component at a time",
            control,
        )?;
        member(
            "centrals",
            &Lazy(
                components
                    .iter()
                    .map(|component| numbers(&component.central)),
            ),
            control,
        )
    };
    stages.query(job).await
}

pub(super) async fn trace(request: Request) -> Outcome<Json> {
    let mut stages = request.split_stages()?;
    let decomposed = stages.split().await?;
    stages
        .query(move |control| {
            member(
                "steps",
                &Lazy(decomposed.trace().iter().map(WireStep::from)),
                control,
            )
        })
        .await
}

pub(super) async fn render(mut request: Request) -> Outcome<Json> {
    let style = request.take("format")?.choice(&[
        ("text", Some(Style::Text)),
        ("latex", Some(Style::Latex)),
        ("math", Some(Style::LatexFragment)),
        ("gap", Some(Style::Gap)),
        ("trace", None),
    ])?;
    let name = request.optional::<String>("name")?;
    let central = request.flag("central")?;
    let mut stages = request.split_stages()?;
    let decomposed = stages.split().await?;
    let job = move |control: &Control| {
        let text = match style {
            Some(style) => write::render(style, &decomposed, central, name.as_deref(), control)?,
            None => write::text::trace(&decomposed.trace()),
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

    pub fn subspace(self, decomposed: &Decomposed) -> Outcome<Subspace> {
        let summaries = decomposed.space().summaries();
        let component = index(self.component, summaries.len(), "`component`")?;
        let copy = self
            .copy
            .map(|copy| index(copy, summaries[component].multiplicity, "`copy`"));
        Ok(Subspace {
            component,
            copy: copy.transpose()?,
        })
    }
}

/// Some rows of a projector: its distinct entries as text, and the place among those of each entry.
struct Entries {
    texts: Vec<Box<RawValue>>,
    places: Vec<Vec<u32>>,
    extension: Option<WireExtension>,
}

impl Entries {
    /// The entries of each row in the given columns, or in all.
    fn new(
        decomposed: &Decomposed,
        at: Subspace,
        rows: Vec<(u32, Option<u32>)>,
        control: &Control,
    ) -> Outcome<Self> {
        let mut places = Vec::new();
        let projector = match decomposed.listed() {
            Some(ring) => {
                for (i, column) in rows {
                    control.check()?;
                    places.push(column.map_or_else(
                        || ring.orbitals.row(i),
                        |j| vec![ring.orbitals.orbital_of(i, j) as u32],
                    ));
                }
                match at.copy {
                    Some(copy) => ring.component(at.component, control)?.projectors[copy].clone(),
                    None => Projector::cyclotomic(ring.central()[at.component].central.clone()),
                }
            }
            None => {
                let points = Vec::from_iter(rows.iter().map(|row| row.0));
                let found =
                    decomposed
                        .space()
                        .projector_rows(at.component, at.copy, &points, control)?;
                let mut powers = vec![vec![Cyclotomic::from(0)]; found.powers.len()];
                for (i, (_, column)) in rows.into_iter().enumerate() {
                    control.check()?;
                    let place = |j: u32| {
                        if found.powers.iter().all(|power| power.get(i, j).is_none()) {
                            return 0;
                        }
                        for (list, power) in powers.iter_mut().zip(&found.powers) {
                            list.push(power.get(i, j).cloned().unwrap_or(0.into()));
                        }
                        powers[0].len() as u32 - 1
                    };
                    places.push(
                        column
                            .map_or(0..found.powers[0].width as u32, |j| j..j + 1)
                            .map(place)
                            .collect(),
                    );
                }
                Projector {
                    powers,
                    extension: found.extension,
                }
            }
        };
        let wire = WireProjector::from(&projector);
        let write = |scalar| {
            control
                .check()
                .map(|()| to_raw_value(scalar).expect("a number is JSON"))
        };
        Ok(Self {
            texts: wire
                .coefficients
                .iter()
                .map(write)
                .collect::<Result<_, _>>()?,
            places,
            extension: wire.extension,
        })
    }

    fn row<'a>(&'a self, places: &[u32]) -> Vec<&'a RawValue> {
        places
            .iter()
            .map(|&place| &*self.texts[place as usize])
            .collect()
    }

    /// The `answer`, with the extension that its scalars may lie in.
    fn write(&self, answer: &impl Serialize, control: &Control) -> Outcome<Json> {
        let extension = self.extension.iter().map(|t| json!({"extension": t}));
        Ok(extension.fold(Json::new(answer, control)?, |answer, key| {
            answer.merged(&key)
        }))
    }
}

pub(super) async fn entries(mut request: Request) -> Outcome<Json> {
    #[derive(Serialize)]
    struct Answer<E> {
        entries: E,
    }
    let (choice, pairs) = (Choice::projector(&mut request)?, request.take("pairs")?);
    let mut stages = request.split_stages()?;
    let (degree, decomposed) = (stages.problem().points()?, stages.split().await?);
    let at = choice.subspace(&decomposed)?;
    let job = move |decomposed: &Decomposed, control: &Control| {
        let found = Entries::new(
            decomposed,
            at,
            pairs
                .pairs(degree)?
                .iter()
                .map(|&[i, j]| (i, Some(j)))
                .collect(),
            control,
        )?;
        found.write(
            &Answer {
                entries: found.row(&found.places.concat()),
            },
            control,
        )
    };
    read_or_compute(&stages, decomposed, (at.component, at.copy.is_some()), job).await
}

pub(super) async fn rows(mut request: Request) -> Outcome<Json> {
    let (choice, page) = (Choice::projector(&mut request)?, Page::take(&mut request)?);
    let mut stages = request.split_stages()?;
    let (degree, decomposed) = (stages.problem().points()?, stages.split().await?);
    let at = choice.subspace(&decomposed)?;
    let job = move |decomposed: &Decomposed, control: &Control| {
        let points = page.fill(degree, control, |points| points)?.rows;
        let found = Entries::new(decomposed, at, points.map(|i| (i, None)).collect(), control)?;
        found.write(
            &page.fill(degree, control, |_| {
                Lazy(found.places.iter().map(|places| found.row(places)))
            })?,
            control,
        )
    };
    read_or_compute(&stages, decomposed, (at.component, at.copy.is_some()), job).await
}
