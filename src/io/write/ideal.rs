//! The paper's polynomials as input for Singular, Maple, Magma and msolve.

use std::fmt::Write;

use crate::base::{Control, Result};
use crate::centralizer::{Equation, Families, Ideal, check_prime};

/// The system that is to read the polynomials.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Singular,
    Maple,
    Magma,
    Msolve,
}

impl Dialect {
    /// What to export unless told otherwise. A file for msolve is one system to be solved.
    pub fn default_families(self) -> Families {
        match self {
            Self::Msolve => Families::Idempotency,
            _ => Families::All,
        }
    }
}

/// A file that defines the polynomials of `ideal`, over the rationals or modulo a `prime`.
pub(crate) fn export(
    ideal: &Ideal,
    dialect: Dialect,
    prime: Option<u64>,
    control: &Control,
) -> Result<String> {
    let name = |letter: char| (1..=ideal.rank).map(move |r| format!("{letter}{r}"));
    let mut file = File {
        ideal,
        characteristic: prime.map(check_prime).transpose()?.unwrap_or(0),
        names: name('x').chain(name('b')).collect(),
        control,
        text: String::new(),
    };
    match dialect {
        Dialect::Singular => file.singular(),
        Dialect::Maple => file.maple(),
        Dialect::Magma => file.magma(),
        Dialect::Msolve => file.msolve(),
    }?;
    Ok(file.text)
}

struct File<'a> {
    ideal: &'a Ideal,
    characteristic: u32,
    names: Vec<String>,
    control: &'a Control,
    text: String,
}

impl File<'_> {
    /// The ring of the x alone comes last, so that it is the current one.
    fn singular(&mut self) -> Result<()> {
        let (ideal, p) = (self.ideal, self.characteristic);
        self.header("//");
        if !ideal.left.is_empty() {
            self.line(&format!("ring RB = {p}, ({}), dp;", self.names.join(", ")));
            self.list("ideal BX =", &ideal.left, ";")?;
            self.list("ideal XB =", &ideal.right, ";")?;
        }
        if !ideal.idempotency.is_empty() {
            self.line(&format!("ring R = {p}, ({}), dp;", self.unknowns()));
            self.list("ideal idempotency =", &ideal.idempotency, ";")?;
            self.line("// Next: ideal G = std(idempotency); dim(G); vdim(G);");
        }
        Ok(())
    }

    fn maple(&mut self) -> Result<()> {
        let ideal = self.ideal;
        self.header("#");
        self.line(&format!("p := {}:", self.characteristic));
        self.line(&format!("X := [{}]:", self.unknowns()));
        if !ideal.left.is_empty() {
            self.line(&format!("B := [{}]:", self.names[ideal.rank..].join(", ")));
            self.list("BX := [", &ideal.left, "]:")?;
            self.list("XB := [", &ideal.right, "]:")?;
        }
        if !ideal.idempotency.is_empty() {
            self.list("idempotency := [", &ideal.idempotency, "]:")?;
            self.line("# Next: Groebner[Basis](idempotency, tdeg(op(X)), characteristic = p);");
        }
        Ok(())
    }

    fn magma(&mut self) -> Result<()> {
        let ideal = self.ideal;
        self.header("//");
        self.line(&match self.characteristic {
            0 => "K := Rationals();".into(),
            p => format!("K := GF({p});"),
        });
        let ring = |size: usize| format!("PolynomialRing(K, {size}, \"grevlex\")");
        if !ideal.left.is_empty() {
            let names = self.names.join(", ");
            self.line(&format!("RB<{names}> := {};", ring(2 * ideal.rank)));
            self.list("BX := [RB |", &ideal.left, "];")?;
            self.list("XB := [RB |", &ideal.right, "];")?;
        }
        if !ideal.idempotency.is_empty() {
            self.line(&format!("R<{}> := {};", self.unknowns(), ring(ideal.rank)));
            self.list("idempotency := [R |", &ideal.idempotency, "];")?;
            self.line("// Next: I := ideal<R | idempotency>; GroebnerBasis(I); Dimension(I);");
        }
        Ok(())
    }

    /// The variables, the characteristic and the polynomials. The format has no comments.
    fn msolve(&mut self) -> Result<()> {
        let ideal = self.ideal;
        let variables = if ideal.left.is_empty() { 1 } else { 2 } * ideal.rank;
        self.line(&self.names[..variables].join(","));
        self.line(&self.characteristic.to_string());
        let families = [&ideal.idempotency, &ideal.left, &ideal.right];
        self.polynomials(families.into_iter().flatten(), "")?;
        self.line("");
        Ok(())
    }

    fn header(&mut self, comment: &str) {
        let Ideal { degree, rank, .. } = self.ideal;
        let mut text = format!(
            "A centralizer algebra of degree {degree} and rank {rank}, from permsplit.\n\
             X = sum of xr*Ar and B = sum of br*Ar, over the orbital matrices Ar.\n\
             Polynomial r is the coefficient of Ar in X^2 - X (idempotency), BX or XB.\n"
        );
        if let Some(d) = self.ideal.dimension {
            text += &format!("The idempotency polynomials end with tr X - {d}.");
        }
        for line in text.lines() {
            self.line(&format!("{comment} {line}"));
        }
    }

    fn unknowns(&self) -> String {
        self.names[..self.ideal.rank].join(", ")
    }

    fn line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }

    fn list(&mut self, open: &str, equations: &[Equation], close: &str) -> Result<()> {
        self.line(open);
        self.polynomials(equations.iter(), "  ")?;
        self.line(close);
        Ok(())
    }

    /// One to a line. Terms and polynomials that vanish modulo the prime are left out, since
    /// msolve cannot read a zero; only the trace equation can vanish whole.
    fn polynomials<'e>(
        &mut self,
        equations: impl Iterator<Item = &'e Equation>,
        indent: &str,
    ) -> Result<()> {
        let mut separator = "";
        for equation in equations {
            self.control.check()?;
            let polynomial = self.polynomial(equation);
            if !polynomial.is_empty() {
                self.text.extend([separator, indent, &polynomial]);
                separator = ",\n";
            }
        }
        Ok(())
    }

    fn polynomial(&self, equation: &Equation) -> String {
        let mut text = String::new();
        for term in equation {
            let reduced = term.coefficient.checked_rem(self.characteristic.into());
            let coefficient = reduced.unwrap_or(term.coefficient);
            match coefficient {
                0 => continue,
                ..0 => text.push('-'),
                _ if !text.is_empty() => text.push('+'),
                _ => {}
            }
            if coefficient.abs() != 1 || term.variables().is_empty() {
                let times = if term.variables().is_empty() { "" } else { "*" };
                write!(text, "{}{times}", coefficient.abs()).expect("a string takes any text");
            }
            let name = |variable: u32| self.names[variable as usize].as_str();
            match *term.variables() {
                [a, b] if a == b => text.extend([name(a), "^2"]),
                [a, b] => text.extend([name(a), "*", name(b)]),
                [a] => text.push_str(name(a)),
                _ => {}
            }
        }
        text
    }
}
