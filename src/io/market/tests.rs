//! Each layout and symmetry of Matrix Market, and both formats there and back.

use num_complex::Complex64;

use super::*;

fn entries(banner: &str, body: &str) -> Result<Vec<(usize, usize, Complex64)>> {
    let text = format!("%%MatrixMarket matrix {banner}\n% a comment\n{body}");
    let matrix = read(text.as_bytes(), 9, &Control::default())?;
    Ok(matrix.entries().collect())
}

#[track_caller]
fn refusal(banner: &str, body: &str) -> String {
    let outcome = entries(&format!("coordinate {banner}"), body);
    outcome.unwrap_err().to_string()
}

#[test]
fn every_layout_and_symmetry_is_read() {
    let one = Complex64::ONE;
    // The entry below the diagonal, and the one above it.
    let check = |banner: &str, body: &str, below: Complex64, above: Complex64| {
        let expected = [(0, 1, above), (1, 0, below)];
        assert_eq!(entries(banner, body).unwrap(), expected, "{banner}");
    };
    let spread = "2 2 3\n2 1 .5\n1 2 1D0\n\n2 1 0.5\r\n";
    let old_mac = "2 2 2\r1 2 1\r% a comment\r2 1 1\r";
    for (banner, body) in [
        ("coordinate real general", spread),
        ("coordinate real general", old_mac),
        ("coordinate pattern symmetric", "2 2 1\n2 1"),
        ("coordinate real symmetric", "2 2 2\n2 1 1\n1 2 1"),
        ("coordinate real symmetric", "2 2 1\n1 2 1"),
        ("coordinate unsigned-integer symmetric", "2 2 1\n2 1 1"),
        ("array real symmetric", "2 2\n0\n1\n0"),
    ] {
        check(banner, body, one, one);
    }
    for (banner, body) in [
        ("coordinate integer skew-symmetric", "2 2 1\n2 1 1"),
        ("array real general", "2 2\n0\n1\n-1\n0"),
        ("array real skew-symmetric", "2 2\n1"),
    ] {
        check(banner, body, one, -one);
    }
    for (banner, body) in [
        ("coordinate complex Hermitian", "2 2 1\n2 1 0 1"),
        ("coordinate complex hermitian", "2 2 2\n2 1 0 1\n1 2 0 -1"),
    ] {
        check(banner, body, Complex64::I, -Complex64::I);
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    let check = |body: &str, cause: &str| {
        let said = refusal("real general", body);
        assert!(said.starts_with(cause), "{said}");
    };
    check("2 2 1\n3 1 1", "line 4: the row is 3, and not from 1 to 2");
    check("2 2 2\n1 1 1", "line 4: the file ends where an entry");
    let surplus = "2 2 1\n1 1 1\n2 2 1";
    check(surplus, "line 5: there are more than the 1 entries");
    check("2 2 1\n1 1 nan", "line 4: expected the entry");
    check("99999999999 2 1", "line 3: the matrix is 99999999999 x 2");
}

#[test]
fn entries_that_contradict_the_banner_or_overflow_are_refused() {
    let check = |banner: &str, body: &str, cause: &str| {
        let said = refusal(banner, body);
        assert!(said.contains(cause), "{said}");
    };
    let lopsided = "2 2 2\n2 1 1\n1 2 3";
    check("real symmetric", lopsided, "(1, 2) and (2, 1) are not so");
    check("real skew-symmetric", "2 2 1\n1 1 1", "on its diagonal");
    check("complex hermitian", "2 2 1\n1 1 1 1", "on its diagonal");
    let huge = "2 2 2\n1 1 1e308\n1 1 1e308";
    check("real general", huge, "beyond the range");
}

#[test]
fn both_formats_keep_every_bit() {
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    for im in [0.0, 1.0 / 3.0] {
        let tiny = Complex64::new(-1e-300, 0.0);
        let entries = [(0, 3, Complex64::new(0.1, im)), (2, 0, tiny)];
        let matrix = FloatMatrix::new([3, 4], entries).unwrap();
        for format in [Format::Market, Format::CompressedRows] {
            let mut bytes = Vec::new();
            format.write(&matrix, &mut bytes).unwrap();
            std::fs::write(&path, &bytes).unwrap();
            assert_eq!(load(&path, 4, &Control::default()).unwrap(), matrix);
            std::fs::write(&path, &bytes[..bytes.len() - 13]).unwrap();
            assert!(load(&path, 4, &Control::default()).is_err());
        }
    }
}
