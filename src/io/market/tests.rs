//! Each layout and symmetry of Matrix Market, and both formats there and back.

use num_complex::Complex64;

use super::*;

fn entries(banner: &str, body: &str) -> Result<Vec<(usize, usize, Complex64)>> {
    let text = format!("%%MatrixMarket matrix {banner}\n% a comment\n{body}");
    Ok(read(text.as_bytes(), 9, &Control::default())?
        .entries()
        .collect())
}

#[test]
fn every_layout_and_symmetry_is_read() {
    let (one, i) = (Complex64::ONE, Complex64::I);
    for (banner, body, expected) in [
        (
            "coordinate real general",
            "2 2 3\n2 1 .5\n1 2 1D0\n\n2 1 0.5\r\n",
            [one, one],
        ),
        ("coordinate pattern symmetric", "2 2 1\n2 1", [one, one]),
        (
            "coordinate real general",
            "2 2 2\r1 2 1\r% a comment\r2 1 1\r",
            [one, one],
        ),
        (
            "coordinate integer skew-symmetric",
            "2 2 1\n2 1 1",
            [-one, one],
        ),
        ("coordinate complex Hermitian", "2 2 1\n2 1 0 1", [-i, i]),
        (
            "coordinate real symmetric",
            "2 2 2\n2 1 1\n1 2 1",
            [one, one],
        ),
        ("coordinate real symmetric", "2 2 1\n1 2 1", [one, one]),
        (
            "coordinate complex hermitian",
            "2 2 2\n2 1 0 1\n1 2 0 -1",
            [-i, i],
        ),
        (
            "coordinate unsigned-integer symmetric",
            "2 2 1\n2 1 1",
            [one, one],
        ),
        ("array real general", "2 2\n0\n1\n-1\n0", [-one, one]),
        ("array real symmetric", "2 2\n0\n1\n0", [one, one]),
        ("array real skew-symmetric", "2 2\n1", [-one, one]),
    ] {
        assert_eq!(
            entries(banner, body).unwrap(),
            [(0, 1, expected[0]), (1, 0, expected[1])],
            "{banner}"
        );
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    for (body, cause) in [
        ("2 2 1\n3 1 1", "line 4: the row is 3, and not from 1 to 2"),
        ("2 2 2\n1 1 1", "line 4: the file ends where an entry"),
        (
            "2 2 1\n1 1 1\n2 2 1",
            "line 5: there are more than the 1 entries",
        ),
        ("2 2 1\n1 1 nan", "line 4: expected the entry"),
        ("99999999999 2 1", "line 3: the matrix is 99999999999 x 2"),
    ] {
        let said = entries("coordinate real general", body)
            .unwrap_err()
            .to_string();
        assert!(said.starts_with(cause), "{said}");
    }
}

#[test]
fn entries_that_contradict_the_banner_or_overflow_are_refused() {
    for (banner, body, cause) in [
        (
            "real symmetric",
            "2 2 2\n2 1 1\n1 2 3",
            "(1, 2) and (2, 1) are not so",
        ),
        ("real skew-symmetric", "2 2 1\n1 1 1", "on its diagonal"),
        ("complex hermitian", "2 2 1\n1 1 1 1", "on its diagonal"),
        (
            "real general",
            "2 2 2\n1 1 1e308\n1 1 1e308",
            "beyond the range",
        ),
    ] {
        let said = entries(&format!("coordinate {banner}"), body)
            .unwrap_err()
            .to_string();
        assert!(said.contains(cause), "{said}");
    }
}

#[test]
fn both_formats_keep_every_bit() {
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    for im in [0.0, 1.0 / 3.0] {
        let matrix = FloatMatrix::new(
            [3, 4],
            [
                (0, 3, Complex64::new(0.1, im)),
                (2, 0, Complex64::new(-1e-300, 0.0)),
            ],
        )
        .unwrap();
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
