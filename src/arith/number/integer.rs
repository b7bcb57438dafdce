//! Elementary number theory on small integers: conductors, exponents and suborbit lengths.

/// The pairs (p, e) with p^e exactly dividing `n`, by trial division.
pub fn factors(mut n: u64) -> Vec<(u64, u32)> {
    let mut found = Vec::new();
    let mut p = 2;
    while p * p <= n {
        let e = valuation(n, p);
        if e > 0 {
            found.push((p, e));
            n /= p.pow(e);
        }
        p += 1 + p % 2;
    }
    if n > 1 {
        found.push((n, 1));
    }
    found
}

/// The exponent of the prime `p` in the positive `n`.
pub fn valuation(mut n: u64, p: u64) -> u32 {
    let mut e = 0;
    while n.is_multiple_of(p) {
        n /= p;
        e += 1;
    }
    e
}

/// Euler's function.
pub fn totient(n: u64) -> u64 {
    factors(n).iter().fold(n, |t, &(p, _)| t / p * (p - 1))
}

pub fn multiply_mod(a: u64, b: u64, n: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(n)) as u64
}

pub fn power_mod(mut base: u64, mut exponent: u64, n: u64) -> u64 {
    let mut result = 1 % n;
    while exponent > 0 {
        if exponent & 1 == 1 {
            result = multiply_mod(result, base, n);
        }
        base = multiply_mod(base, base, n);
        exponent >>= 1;
    }
    result
}

/// The inverse of the unit `a` modulo `n`, which is below 2^63.
pub fn inverse_mod(a: u64, n: u64) -> u64 {
    let (mut r, mut s) = ((n as i64, (a % n) as i64), (0i64, 1i64));
    while r.1 != 0 {
        let quotient = r.0 / r.1;
        r = (r.1, r.0 - quotient * r.1);
        s = (s.1, s.0 - quotient * s.1);
    }
    s.0.rem_euclid(n as i64) as u64
}

/// Generators of the units modulo `n`: one for each odd prime, and up to two for the prime 2.
pub fn unit_generators(n: u64) -> Vec<u64> {
    let mut generators = Vec::new();
    for (p, e) in factors(n) {
        let q = p.pow(e);
        let local = match (p, e) {
            (2, 1) => vec![],
            (2, 2) => vec![3],
            (2, _) => vec![q - 1, 5],
            _ => {
                let order = q / p * (p - 1);
                let primes = factors(order);
                let is_power = |g: u64, l: u64| power_mod(g, order / l, q) == 1;
                let generates = |&g: &u64| g % p != 0 && !primes.iter().any(|l| is_power(g, l.0));
                (2..q).filter(generates).take(1).collect()
            }
        };
        // 1 modulo n/q, and g modulo q.
        let rest = n / q;
        let spread = |g: u64| (1 + rest * multiply_mod(g - 1, inverse_mod(rest, q), q)) % n;
        generators.extend(local.into_iter().map(spread));
    }
    generators
}
