//! Methods for what is derived from a split: bases, matrices, characters, blocks, eigenmatrices.

use serde_json::value::RawValue;

use super::split::Choice;
use super::{chosen, member};
use crate::base::Control;
use crate::daemon::fault::{Fault, Outcome};
use crate::daemon::output::Json;
use crate::daemon::request::{Param, Request, index};
use crate::forms::{BasisChoice, Element, Question};
use crate::group::Representation;
use crate::io::write::dot;
use crate::io::{Number, Packing, WireAnswer, block_values, read_matrix, values};
use crate::module::{Decomposed, Problem};

/// What a question is made from.
struct Context<'a> {
    problem: &'a Problem,
    split: &'a Decomposed,
    control: &'a Control,
}

impl Context<'_> {
    fn elements(&self, elements: Option<Param>) -> Outcome<Option<Representation>> {
        let carried = elements.map(|param| param.elements(self.problem, self.control));
        carried.transpose()
    }

    fn matrix(&self, json: &str) -> Outcome<Element> {
        let matrix = read_matrix(json.as_bytes(), self.problem.points()?, self.control)?;
        Ok(Element::Matrix(matrix))
    }
}

/// Takes the last params, and answers the `question`.
async fn ask(
    request: Request,
    packing: Packing,
    question: impl FnOnce(&Context) -> Outcome<Question> + Send + 'static,
) -> Outcome<Json> {
    let mut stages = request.split_stages()?;
    let problem = stages.problem();
    let split = stages.split().await?;
    let job = move |control: &Control| {
        let problem = &*problem;
        let split = &*split;
        let answer = question(&Context {
            problem,
            split,
            control,
        })?
        .ask(split, control)?;
        if packing != Packing::Sparse {
            answer.check_dense_size("`sparse` leaves the zeros out", control)?;
        }
        Json::new(&WireAnswer(&answer, packing), control)
    };
    stages.derive(job).await
}

fn packing(request: &mut Request) -> Outcome<Packing> {
    let packed = request.flag("packed")?;
    Ok(Packing::new(packed, request.flag("sparse")?))
}

fn basis_choice(request: &mut Request) -> Outcome<BasisChoice> {
    let name = request.choice("basis", &BasisChoice::NAMES.map(|name| (name, name)))?;
    let real = request.flag("real")?;
    let name = name.unwrap_or(BasisChoice::NAMES[0]);
    Ok(BasisChoice::new(name, real))
}

fn coefficients(x: Vec<Number>) -> Element {
    Element::Coefficients(values(x))
}

pub(super) async fn basis(mut request: Request) -> Outcome<Json> {
    let choice = Choice::projector(&mut request)?;
    let packing = packing(&mut request)?;
    let basis = basis_choice(&mut request)?;
    let question = move |at: &Context| Ok(Question::Basis(choice.subspace(at.split)?, basis));
    ask(request, packing, question).await
}

pub(super) async fn projector(mut request: Request) -> Outcome<Json> {
    let choice = Choice::projector(&mut request)?;
    let packing = packing(&mut request)?;
    let points = request.take_optional("points");
    let question = move |at: &Context| {
        let points = chosen(points, at.problem.points()?, "each of `points`")?;
        let points = points.into_iter().map(|point| point as u32).collect();
        Ok(Question::Projector(choice.subspace(at.split)?, points))
    };
    ask(request, packing, question).await
}

pub(super) async fn project(mut request: Request) -> Outcome<Json> {
    let choice = Choice::projector(&mut request)?;
    let vector = request.take("vector")?;
    let question = move |at: &Context| {
        let subspace = choice.subspace(at.split)?;
        Ok(Question::Projection(subspace, values(vector.read()?)))
    };
    ask(request, Packing::Rows, question).await
}

pub(super) async fn matrices(mut request: Request) -> Outcome<Json> {
    let choice = Choice::component(&mut request)?;
    let packing = packing(&mut request)?;
    let basis = basis_choice(&mut request)?;
    let elements = request.take_optional("elements");
    let question = move |at: &Context| {
        let component = choice.subspace(at.split)?.component;
        Ok(Question::Matrices(component, at.elements(elements)?, basis))
    };
    ask(request, packing, question).await
}

pub(super) async fn matrix_units(mut request: Request) -> Outcome<Json> {
    let choice = Choice::component(&mut request)?;
    let packing = packing(&mut request)?;
    let question = move |at: &Context| Ok(Question::Units(choice.subspace(at.split)?.component));
    ask(request, packing, question).await
}

pub(super) async fn change_of_basis(mut request: Request) -> Outcome<Json> {
    let packing = packing(&mut request)?;
    ask(request, packing, |_| Ok(Question::ChangeOfBasis)).await
}

pub(super) async fn characters(mut request: Request) -> Outcome<Json> {
    let elements = request.take_optional("elements");
    let question = |at: &Context| Ok(Question::Characters(at.elements(elements)?));
    ask(request, Packing::Rows, question).await
}

pub(super) async fn rational(request: Request) -> Outcome<Json> {
    ask(request, Packing::Rows, |_| Ok(Question::Rational)).await
}

pub(super) async fn real(request: Request) -> Outcome<Json> {
    ask(request, Packing::Rows, |_| Ok(Question::Real)).await
}

pub(super) async fn blocks(mut request: Request) -> Outcome<Json> {
    let element = request.take("element")?;
    let real = request.flag("real")?;
    let question = move |_: &Context| Ok(Question::Blocks(coefficients(element.read()?), real));
    ask(request, Packing::Rows, question).await
}

pub(super) async fn matrix_blocks(mut request: Request) -> Outcome<Json> {
    let matrix = request.take("matrix")?;
    let real = request.flag("real")?;
    let packing = packing(&mut request)?;
    let question = move |at: &Context| Ok(Question::Blocks(at.matrix(matrix.json())?, real));
    ask(request, packing, question).await
}

pub(super) async fn from_blocks(mut request: Request) -> Outcome<Json> {
    let blocks = request.take("blocks")?;
    let packing = packing(&mut request)?;
    let question = move |_: &Context| Ok(Question::Element(block_values(blocks.read()?)));
    ask(request, packing, question).await
}

pub(super) async fn orthonormal_blocks(mut request: Request) -> Outcome<Json> {
    let elements = request.take_optional("elements");
    let real = request.flag("real")?;
    let matrices = request.take_optional("matrices");
    let question = move |at: &Context| {
        let list = match (elements, matrices) {
            (None, None) => None,
            (Some(list), None) => {
                let list: Vec<_> = list.read()?;
                Some(list.into_iter().map(coefficients).collect())
            }
            (None, Some(list)) => {
                let list: Vec<Box<RawValue>> = list.read()?;
                let matrices = list.iter().map(|json| at.matrix(json.get()));
                Some(matrices.collect::<Outcome<_>>()?)
            }
            _ => return Err(Fault::params("give `elements` or `matrices`, not both")),
        };
        Ok(Question::OrthonormalBlocks(list, real))
    };
    ask(request, Packing::Rows, question).await
}

pub(super) async fn spectrum(mut request: Request) -> Outcome<Json> {
    if let Some(matrix) = request.take_optional("matrix") {
        let question = move |at: &Context| Ok(Question::Spectrum(at.matrix(matrix.json())?));
        return ask(request, Packing::Rows, question).await;
    }
    let element = request.take("element")?;
    let question = move |_: &Context| Ok(Question::Spectrum(coefficients(element.read()?)));
    ask(request, Packing::Rows, question).await
}

pub(super) async fn character_table(request: Request) -> Outcome<Json> {
    ask(request, Packing::Rows, |_| Ok(Question::CharacterTable)).await
}

pub(super) async fn eigenmatrices(request: Request) -> Outcome<Json> {
    ask(request, Packing::Rows, |_| Ok(Question::Eigenmatrices)).await
}

pub(super) async fn krein(request: Request) -> Outcome<Json> {
    ask(request, Packing::Rows, |_| Ok(Question::Krein)).await
}

pub(super) async fn diagram(mut request: Request) -> Outcome<Json> {
    let number = request.required("orbital")?;
    let name: Option<String> = request.optional("name")?;
    let mut stages = request.stages()?;
    let algebra = stages.algebra().await?;
    let job = move |control: &Control| {
        let orbital = index(number, algebra.rank(), "`orbital`")?;
        let text = dot::diagram(&algebra, orbital, name.as_deref(), control)?;
        member("text", &text, control)
    };
    stages.query(job).await
}
