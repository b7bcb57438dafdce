//! Methods that read the multiplication table.

use num_bigint::BigUint;
use serde::Serialize;
use serde_json::json;

use super::group::chosen;
use super::{check_entries, from_one, member};
use crate::base::Control;
use crate::centralizer::{Algebra, Equation, Families, Ideal, Variety, check_prime};
use crate::daemon::fault::Outcome;
use crate::daemon::output::Json;
use crate::daemon::request::Request;
use crate::io::write::ideal;
use crate::io::{Count, Dialect, Lazy, numbers, values};

pub(super) async fn table(request: Request) -> Outcome<Json> {
    #[derive(Serialize)]
    struct Answer<C> {
        rank: usize,
        constants: C,
    }
    let mut stages = request.stages()?;
    let algebra = stages.algebra().await?;
    let job = move |control: &Control| {
        let instead = "ask for algebra/product, or for some algebra/collapsedAdjacency matrices";
        check_entries(algebra.table_entries(), instead, control)?;
        let mut by_left = vec![Vec::new(); algebra.rank()];
        for r in 0..algebra.rank() {
            control.check()?;
            for (p, q, count) in algebra.exact_numbers(r) {
                let [left, right, r] = [p, q, r].map(|index| index as u32 + 1);
                by_left[p].push((left, right, r, Count(count.into_parts().1)));
            }
        }
        for constants in &mut by_left {
            control.check()?;
            constants.sort_unstable_by_key(|constant| (constant.1, constant.2));
        }
        let rank = algebra.rank();
        let constants = Lazy(by_left.iter().flatten());
        Json::new(&Answer { rank, constants }, control)
    };
    stages.query(job).await
}

pub(super) async fn collapsed_adjacency(mut request: Request) -> Outcome<Json> {
    let wanted = request.take_optional("orbitals");
    let mut stages = request.stages()?;
    let algebra = stages.algebra().await?;
    let job = move |control: &Control| {
        let wanted = chosen(wanted, algebra.rank())?;
        let entries = wanted.len().saturating_mul(algebra.rank().pow(2));
        let instead = "ask for fewer `orbitals`, or for the sparse algebra/table";
        check_entries(entries, instead, control)?;
        let algebra = &*algebra;
        let matrix =
            |&r: &usize| Lazy((0..algebra.rank()).map(move |i| collapsed_row(algebra, r, i)));
        member("matrices", &Lazy(wanted.iter().map(matrix)), control)
    };
    stages.query(job).await
}

/// For (b, x) in orbital i, the y with (b, y) in j and (x, y) in r are counted by the coefficient
/// of A_i in A_j A_r^T.
fn collapsed_row(algebra: &Algebra, r: usize, i: usize) -> Vec<Count> {
    let mut row = vec![BigUint::ZERO; algebra.rank()];
    let transpose = algebra.orbitals()[r].transpose;
    for (j, _, count) in algebra.exact_numbers(i).filter(|c| c.1 == transpose) {
        row[j] = count.into_parts().1;
    }
    row.into_iter().map(Count).collect()
}

pub(super) async fn product(mut request: Request) -> Outcome<Json> {
    let (left, right) = (request.take("left")?, request.take("right")?);
    let mut stages = request.stages()?;
    let algebra = stages.lean_algebra().await?;
    let job = move |control: &Control| {
        let product = algebra.product(&values(left.read()?), &values(right.read()?), control)?;
        member("coefficients", &numbers(&product), control)
    };
    stages.answer(job).await
}

fn families(request: &mut Request) -> Outcome<Option<Families>> {
    let choices = [
        ("all", Families::All),
        ("idempotency", Families::Idempotency),
        ("orthogonality", Families::Orthogonality),
    ];
    request.choice("families", &choices)
}

pub(super) async fn polynomials(mut request: Request) -> Outcome<Json> {
    #[derive(Serialize)]
    struct Answer<F> {
        variables: Vec<String>,
        idempotency: F,
        left: F,
        right: F,
    }
    fn family(equations: &[Equation]) -> impl Serialize {
        Lazy(equations.iter().map(|equation| {
            let terms = equation.iter();
            Lazy(terms.map(|term| (term.coefficient, from_one(term.variables().to_vec()))))
        }))
    }
    let families = families(&mut request)?.unwrap_or(Families::All);
    let dimension = request.optional("dimension")?;
    let mut stages = request.stages()?;
    let algebra = stages.algebra().await?;
    let job = move |control: &Control| {
        let ideal = Ideal::new(&algebra, families, dimension, control)?;
        let names = |letter| (1..=ideal.rank).map(move |r| format!("{letter}{r}"));
        let answer = Answer {
            variables: names('x').chain(names('b')).collect(),
            idempotency: family(&ideal.idempotency),
            left: family(&ideal.left),
            right: family(&ideal.right),
        };
        Json::new(&answer, control)
    };
    stages.query(job).await
}

pub(super) async fn export(mut request: Request) -> Outcome<Json> {
    let dialect = request.take("format")?.choice(&[
        ("singular", Dialect::Singular),
        ("maple", Dialect::Maple),
        ("magma", Dialect::Magma),
        ("msolve", Dialect::Msolve),
    ])?;
    let families = families(&mut request)?.unwrap_or(dialect.default_families());
    let (dimension, prime) = (request.optional("dimension")?, request.optional("prime")?);
    let mut stages = request.stages()?;
    let algebra = stages.algebra().await?;
    let job = move |control: &Control| {
        let ideal = Ideal::new(&algebra, families, dimension, control)?;
        let text = ideal::export(&ideal, dialect, prime, control)?;
        member("text", &text, control)
    };
    stages.query(job).await
}

pub(super) async fn variety(mut request: Request) -> Outcome<Json> {
    let (dimension, engine) = (request.required("dimension")?, request.engine()?);
    let prime = check_prime(request.optional("prime")?.unwrap_or((1 << 31) - 1))?;
    let mut stages = request.stages()?;
    let algebra = stages.algebra().await?;
    let job = move |control: &Control| {
        let (hilbert, solutions) =
            match algebra.idempotent_variety(dimension, prime, &engine, control)? {
                Variety::Points(count) => ((count > 0).then_some(0), Some(count)),
                Variety::Dimension(hilbert) => (Some(hilbert), None),
            };
        Ok(Json::small(
            &json!({"hilbert_dimension": hilbert, "solutions": solutions}),
        ))
    };
    stages.answer(job).await
}
