//! Methods for what is derived from a split: bases, matrices, characters, blocks, eigenmatrices.

use super::member;
use super::split::Choice;
use crate::arith::Cyclotomic;
use crate::base::Control;
use crate::daemon::fault::Outcome;
use crate::daemon::output::Json;
use crate::daemon::request::{Param, Request, index};
use crate::forms::{BasisChoice, Question};
use crate::group::Representation;
use crate::io::write::dot;
use crate::io::{Number, Packing, WireAnswer, read_matrix, values};
use crate::module::{Decomposed, Problem};

/// What a question is made from.
struct Context<'a> {
    problem: &'a Problem,
    decomposed: &'a Decomposed,
    control: &'a Control,
}

impl Context<'_> {
    fn elements(&self, elements: Option<Param>) -> Outcome<Option<Representation>> {
        elements
            .map(|param| param.elements(self.problem, self.control))
            .transpose()
    }
}

/// Takes the last params, and answers the `question`.
async fn ask(
    request: Request,
    packing: Packing,
    question: impl FnOnce(&Context) -> Outcome<Question> + Send + 'static,
) -> Outcome<Json> {
    let mut stages = request.split_stages()?;
    let (problem, decomposed) = (stages.problem(), stages.split().await?);
    let job = move |control: &Control| {
        let answer = question(&Context {
            problem: &problem,
            decomposed: &decomposed,
            control,
        })?
        .ask(&decomposed, control)?;
        if packing != Packing::Sparse {
            answer.check_dense_size("`sparse` leaves the zeros out", control)?;
        }
        Json::new(&WireAnswer(&answer, packing), control)
    };
    stages.derive(job).await
}

fn packing(request: &mut Request) -> Outcome<Packing> {
    Ok(Packing::new(
        request.flag("packed")?,
        request.flag("sparse")?,
    ))
}

fn form(request: &mut Request) -> Outcome<BasisChoice> {
    let name = request
        .take_optional("basis")
        .map(|param| param.choice(&BasisChoice::NAMES.map(|name| (name, name))));
    Ok(BasisChoice::new(
        name.transpose()?.unwrap_or(BasisChoice::NAMES[0]),
        request.flag("real")?,
    ))
}

fn rows(matrix: Vec<Vec<Number>>) -> Vec<Vec<Cyclotomic>> {
    matrix.into_iter().map(values).collect()
}

pub(super) async fn basis(mut request: Request) -> Outcome<Json> {
    let choice = Choice::projector(&mut request)?;
    let packing = packing(&mut request)?;
    let form = form(&mut request)?;
    ask(request, packing, move |at| {
        Ok(Question::Basis(choice.subspace(at.decomposed)?, form))
    })
    .await
}

pub(super) async fn projector(mut request: Request) -> Outcome<Json> {
    let choice = Choice::projector(&mut request)?;
    let packing = packing(&mut request)?;
    let points = request.take_optional("points");
    let question = move |at: &Context| {
        let degree = at.problem.points()?;
        let points: Vec<usize> =
            points.map_or_else(|| Ok((1..=degree).collect()), |points| points.read())?;
        let points = points
            .into_iter()
            .map(|number| Ok(index(number, degree, "each of `points`")? as u32));
        Ok(Question::Projector(
            choice.subspace(at.decomposed)?,
            points.collect::<Outcome<_>>()?,
        ))
    };
    ask(request, packing, question).await
}

pub(super) async fn project(mut request: Request) -> Outcome<Json> {
    let (choice, vector) = (Choice::projector(&mut request)?, request.take("vector")?);
    ask(request, Packing::Rows, move |at| {
        Ok(Question::Projection(
            choice.subspace(at.decomposed)?,
            values(vector.read()?),
        ))
    })
    .await
}

pub(super) async fn matrices(mut request: Request) -> Outcome<Json> {
    let choice = Choice::component(&mut request)?;
    let packing = packing(&mut request)?;
    let form = form(&mut request)?;
    let elements = request.take_optional("elements");
    ask(request, packing, move |at| {
        Ok(Question::Matrices(
            choice.subspace(at.decomposed)?.component,
            at.elements(elements)?,
            form,
        ))
    })
    .await
}

pub(super) async fn matrix_units(mut request: Request) -> Outcome<Json> {
    let choice = Choice::component(&mut request)?;
    ask(request, Packing::Rows, move |at| {
        Ok(Question::Units(choice.subspace(at.decomposed)?.component))
    })
    .await
}

pub(super) async fn change_of_basis(mut request: Request) -> Outcome<Json> {
    let packing = packing(&mut request)?;
    ask(request, packing, |_| Ok(Question::ChangeOfBasis)).await
}

pub(super) async fn characters(mut request: Request) -> Outcome<Json> {
    let elements = request.take_optional("elements");
    ask(request, Packing::Rows, |at| {
        Ok(Question::Characters(at.elements(elements)?))
    })
    .await
}

pub(super) async fn rational(request: Request) -> Outcome<Json> {
    ask(request, Packing::Rows, |_| Ok(Question::Rational)).await
}

pub(super) async fn real(request: Request) -> Outcome<Json> {
    ask(request, Packing::Rows, |_| Ok(Question::Real)).await
}

pub(super) async fn blocks(mut request: Request) -> Outcome<Json> {
    let (element, real) = (request.take("element")?, request.flag("real")?);
    ask(request, Packing::Rows, move |_| {
        Ok(Question::Blocks(values(element.read()?), real))
    })
    .await
}

pub(super) async fn matrix_blocks(mut request: Request) -> Outcome<Json> {
    let matrix = request.take("matrix")?;
    let real = request.flag("real")?;
    let packing = packing(&mut request)?;
    let question = move |at: &Context| {
        Ok(Question::MatrixBlocks(
            read_matrix(matrix.json().as_bytes(), at.problem.points()?, at.control)?,
            real,
        ))
    };
    ask(request, packing, question).await
}

pub(super) async fn from_blocks(mut request: Request) -> Outcome<Json> {
    let blocks = request.take("blocks")?;
    ask(request, Packing::Rows, move |_| {
        Ok(Question::Element(
            blocks.read::<Vec<_>>()?.into_iter().map(rows).collect(),
        ))
    })
    .await
}

pub(super) async fn orthonormal_blocks(mut request: Request) -> Outcome<Json> {
    let (elements, real) = (request.take_optional("elements"), request.flag("real")?);
    let question = move |_: &Context| {
        Ok(Question::OrthonormalBlocks(
            elements
                .map(|elements| elements.read().map(rows))
                .transpose()?,
            real,
        ))
    };
    ask(request, Packing::Rows, question).await
}

pub(super) async fn spectrum(mut request: Request) -> Outcome<Json> {
    let element = request.take("element")?;
    ask(request, Packing::Rows, move |_| {
        Ok(Question::Spectrum(values(element.read()?)))
    })
    .await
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
        member(
            "text",
            &dot::diagram(&algebra, orbital, name.as_deref(), control)?,
            control,
        )
    };
    stages.query(job).await
}
