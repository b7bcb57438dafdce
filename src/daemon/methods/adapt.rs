//! The methods `adapt/*`. Small matrices travel in JSON, and large ones in files.

use std::path::PathBuf;

use serde::Serialize;
use serde_json::json;

use super::{check_entries, member};
use crate::base::{Control, Result, check_size};
use crate::daemon::fault::{Fault, Outcome};
use crate::daemon::output::Json;
use crate::daemon::request::{Param, Request, index};
use crate::forms::{Adapted, Shape, check_whole_basis};
use crate::io::{Folder, Format, Lazy, WireFloats, WireShape, market};
use crate::linalg::FloatMatrix;
use crate::module::Decomposed;

/// A matrix in an answer: itself, or the path of its file.
#[derive(Serialize)]
#[serde(untagged)]
enum Sent {
    Inline(WireFloats),
    File(PathBuf),
}

/// Where the matrices of an answer go.
struct Outlet(Option<Folder>, Format);

impl Outlet {
    fn send(&self, stem: &str, matrix: &FloatMatrix, control: &Control) -> Result<Sent> {
        if let Some(folder) = &self.0 {
            return folder.add_matrix(stem, matrix, self.1).map(Sent::File);
        }
        let entries = matrix.count() as u128;
        check_size("the answer", entries, "give a `directory`", control)?;
        WireFloats::new(matrix, control).map(Sent::Inline)
    }
}

/// What every method here is given.
struct Context<'a> {
    decomposed: &'a Decomposed,
    real: bool,
    outlet: &'a Outlet,
    control: &'a Control,
}

impl Context<'_> {
    /// The answer that is one matrix.
    fn reply(&self, key: &str, matrix: &FloatMatrix) -> Outcome<Json> {
        let sent = self.outlet.send(key, matrix, self.control)?;
        member(key, &sent, self.control)
    }

    fn adapted(&self) -> Result<Adapted> {
        Adapted::new(self.decomposed, self.real, self.control)
    }
}

/// What a method answers with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Matrices {
    None,
    Some,
    /// Its size is known, and checked, before the split.
    WholeBasis,
}

/// Takes the last params, and answers with what `job` makes. Its files appear only if it succeeds.
async fn answer(
    mut request: Request,
    matrices: Matrices,
    job: impl FnOnce(&Context) -> Outcome<Json> + Send + 'static,
) -> Outcome<Json> {
    let real = request.flag("real")?;
    let mut directory = None::<PathBuf>;
    let mut format = Format::Market;
    if matrices != Matrices::None {
        directory = request.optional("directory")?;
        let formats =
            [Format::Market, Format::CompressedRows].map(|format| (format.extension(), format));
        format = request.choice("format", &formats)?.unwrap_or(format);
    }
    let mut stages = request.split_stages()?;
    if matrices == Matrices::WholeBasis {
        let problem = stages.problem();
        let check = move |control: &Control| {
            let lengths = problem.orbit_lengths(control)?;
            Ok(check_whole_basis(&lengths, control)?)
        };
        stages.compute(check).await?;
    }
    let decomposed = stages.split().await?;
    let job = move |control: &Control| {
        let folder = directory.map(|path| Folder::new(&path, control));
        let outlet = Outlet(folder.transpose()?, format);
        let answer = job(&Context {
            decomposed: &decomposed,
            real,
            outlet: &outlet,
            control,
        })?;
        control.check()?;
        outlet.0.map(Folder::finish).transpose()?;
        Ok(answer)
    };
    stages.derive(job).await
}

/// A matrix in JSON, or in the file of that name.
fn matrix(param: &Param, most: usize, control: &Control) -> Outcome<FloatMatrix> {
    Ok(match param.json().starts_with('"') {
        true => market::load(&param.path()?, most, control)?,
        false => param.read::<WireFloats>()?.matrix(most)?,
    })
}

fn chosen(components: Option<Param>, count: usize) -> Outcome<Vec<usize>> {
    super::chosen(components, count, "each of `components`")
}

pub(super) async fn components(request: Request) -> Outcome<Json> {
    let job = |at: &Context| {
        let shapes = Shape::all(at.decomposed, at.real, at.control)?;
        let shapes = Lazy(shapes.iter().map(WireShape::from));
        member("components", &shapes, at.control)
    };
    answer(request, Matrices::None, job).await
}

pub(super) async fn basis(mut request: Request) -> Outcome<Json> {
    let components = request.take_optional("components");
    let matrices = components
        .as_ref()
        .map_or(Matrices::WholeBasis, |_| Matrices::Some);
    let job = |at: &Context| {
        let adapted = at.adapted()?;
        let basis = adapted.basis(&chosen(components, adapted.shapes().len())?, at.control)?;
        at.reply("basis", &basis)
    };
    answer(request, matrices, job).await
}

pub(super) async fn blocks(mut request: Request) -> Outcome<Json> {
    let (given, components) = (request.take("matrix")?, request.take_optional("components"));
    let job = move |at: &Context| {
        let (adapted, control) = (at.adapted()?, at.control);
        let matrix = matrix(&given, adapted.degree(), control)?;
        let chosen = chosen(components, adapted.shapes().len())?;
        let send = |index, block| {
            at.outlet
                .send(&format!("block-{}", index + 1), &block, control)
        };
        let (blocks, residual) = adapted.each_block(&matrix, &chosen, control, send)?;
        Ok(member("blocks", &blocks, control)?.merged(&json!({"residual": residual})))
    };
    answer(request, Matrices::Some, job).await
}

pub(super) async fn lift(mut request: Request) -> Outcome<Json> {
    let component = request.required("component")?;
    let repeat = request.optional("partner")?.unwrap_or(1);
    let given = request.take("vectors")?;
    let job = move |at: &Context| {
        let (adapted, control) = (at.adapted()?, at.control);
        let component = index(component, adapted.shapes().len(), "`component`")?;
        let repeat = index(repeat, adapted.shapes()[component].repeats, "`partner`")?;
        let degree = adapted.degree();
        let (vectors, mut entries) = (matrix(&given, degree, control)?, Vec::new());
        let [count, size] = vectors.shape();
        let instead = "lift fewer vectors at a time";
        check_entries(count.saturating_mul(degree), instead, control)?;
        for i in 0..count {
            let mut vector = vec![0.0.into(); size];
            vectors.row(i).for_each(|(j, x)| vector[j as usize] = x);
            let lifted = (0..).zip(adapted.lift(component, repeat, &vector, control)?);
            let stored = lifted.filter(|entry| entry.1 != 0.0.into());
            entries.extend(stored.map(|(j, x)| (i as u32, j, x)));
        }
        let lifted = FloatMatrix::narrowest([count, degree], &[entries], control)?;
        at.reply("vectors", &lifted)
    };
    answer(request, Matrices::Some, job).await
}

pub(super) async fn orbitals(mut request: Request) -> Outcome<Json> {
    let components = request.take_optional("components");
    let job = |at: &Context| {
        let missing = Fault::params("adapt/orbitals needs the param `directory`");
        let folder = at.outlet.0.as_ref().ok_or(missing)?;
        let shapes = Shape::all(at.decomposed, at.real, at.control)?;
        let chosen = chosen(components, shapes.len())?;
        let (paths, residual) =
            folder.add_orbitals(at.decomposed, (&shapes, at.real), &chosen, at.control)?;
        Ok(Json::small(&json!({"paths": paths, "residual": residual})))
    };
    answer(request, Matrices::Some, job).await
}
