//! Tables with aligned columns, in plain text and in LaTeX.

use std::ops::Range;

/// The most rows in one LaTeX array: a page cannot break inside one.
const LATEX_ROWS: usize = 32;

/// Each distinct text is stored once, since a matrix has few.
#[derive(Default)]
pub(super) struct Table {
    /// What stands above the columns, that of the row labels first if there is one. A plain matrix
    /// has none.
    header: Vec<String>,
    /// The label of each row, or none at all.
    labels: Vec<String>,
    texts: Vec<String>,
    /// Places in `texts`, row by row.
    cells: Vec<u32>,
    width: usize,
    /// The columns of words, which are aligned at the left.
    left: Vec<usize>,
}

impl Table {
    /// The matrix whose entries are `texts[place]` for each place of `cells`.
    pub fn matrix(width: usize, texts: Vec<String>, cells: Vec<u32>) -> Self {
        Self {
            texts,
            cells,
            width,
            ..Self::default()
        }
    }

    /// A table with no rows yet. Its first column holds their labels.
    pub fn with_header(header: Vec<String>) -> Self {
        Self {
            width: header.len() - 1,
            header,
            ..Self::default()
        }
    }

    pub fn push_row(&mut self, label: String, cells: Vec<String>) {
        let start = self.texts.len() as u32;
        self.labels.push(label);
        self.cells.extend(start..start + cells.len() as u32);
        self.texts.extend(cells);
    }

    pub fn labelled(self, labels: Vec<String>, columns: impl Iterator<Item = String>) -> Self {
        Self {
            header: [String::new()].into_iter().chain(columns).collect(),
            labels,
            ..self
        }
    }

    pub fn align_left(&mut self, columns: impl IntoIterator<Item = usize>) {
        self.left.extend(columns);
    }

    fn height(&self) -> usize {
        (self.cells.len().checked_div(self.width)).unwrap_or(self.labels.len())
    }

    fn cell(&self, i: usize, j: usize) -> &str {
        &self.texts[self.cells[i * self.width + j] as usize]
    }

    /// The width of the labels, and of each column, as `measure` counts.
    fn widths(&self, measure: impl Fn(&str) -> usize) -> (usize, Vec<usize>) {
        let sizes: Vec<_> = self.texts.iter().map(|text| measure(text)).collect();
        let title = |j: usize| self.header.get(j).map_or(0, |title| measure(title));
        let mut widths: Vec<_> = (1..=self.width).map(title).collect();
        for row in self.cells.chunks(self.width.max(1)) {
            for (width, &place) in widths.iter_mut().zip(row) {
                *width = sizes[place as usize].max(*width);
            }
        }
        let labels = self.labels.iter().map(|label| measure(label));
        (labels.fold(title(0), usize::max), widths)
    }

    /// One line for each row, however long.
    pub fn text(&self) -> String {
        let (first, widths) = self.widths(str::len);
        let mut out = String::new();
        let mut line = |label: &str, cells: &mut dyn Iterator<Item = &str>| {
            out.push_str(label);
            let mut pending = first - label.len();
            for (j, (cell, width)) in cells.zip(&widths).enumerate() {
                let spare = width - cell.len();
                let after = if self.left.contains(&j) { spare } else { 0 };
                out.extend(std::iter::repeat_n(' ', pending + 2 + spare - after));
                out.push_str(cell);
                pending = after;
            }
            out.push('\n');
        };
        if let [corner, titles @ ..] = &self.header[..] {
            line(corner, &mut titles.iter().map(String::as_str));
        }
        for i in 0..self.height() {
            let label = self.labels.get(i).map_or("", String::as_str);
            line(label, &mut (0..self.width).map(|j| self.cell(i, j)));
        }
        out
    }

    /// Arrays for math mode, each of which fits a page that is `page` wide as `measure` counts. A
    /// plain matrix that needs several gets the numbers of its rows and columns.
    pub fn latex(&self, page: usize, measure: impl Fn(&str) -> usize) -> Vec<String> {
        let (first, widths) = self.widths(measure);
        let (mut strips, mut used): (Vec<Range<usize>>, _) = (Vec::new(), 0);
        for (j, width) in widths.iter().enumerate() {
            used += width + 2;
            match strips.last_mut() {
                Some(strip) if used <= page => strip.end = j + 1,
                _ => {
                    strips.push(j..j + 1);
                    used = first.max(4) + width + 2;
                }
            }
        }
        let height = self.height();
        let is_plain = self.header.is_empty() && strips.len() == 1 && height <= LATEX_ROWS;
        let mut arrays = Vec::new();
        for start in (0..height).step_by(LATEX_ROWS) {
            let rows = || start..height.min(start + LATEX_ROWS);
            arrays.extend(strips.iter().map(|s| self.array(rows(), s, is_plain)));
        }
        arrays
    }

    fn array(&self, rows: Range<usize>, columns: &Range<usize>, is_plain: bool) -> String {
        let letter = |j| if self.left.contains(&j) { 'l' } else { 'r' };
        let letters: String = columns.clone().map(letter).collect();
        let cells = |i| Vec::from_iter(columns.clone().map(|j| self.cell(i, j))).join(" & ");
        if is_plain {
            let body = Vec::from_iter(rows.map(cells)).join("\\\\\n");
            return format!("\\left(\\begin{{array}}{{{letters}}}\n{body}\n\\end{{array}}\\right)");
        }
        let numbered = |given: Option<&String>, i: usize| {
            given.cloned().unwrap_or_else(|| (i + 1).to_string())
        };
        let titles = columns.clone().map(|j| numbered(self.header.get(j + 1), j));
        let row = |i| format!("{} & {}", numbered(self.labels.get(i), i), cells(i));
        format!(
            "\\begin{{array}}{{l|{letters}}}\n{} & {}\\\\\\hline\n{}\n\\end{{array}}",
            self.header.first().map_or("", String::as_str),
            Vec::from_iter(titles).join(" & "),
            Vec::from_iter(rows.map(row)).join("\\\\\n")
        )
    }
}

/// A part of an answer for people.
pub(super) enum Item {
    Title(String),
    /// The left side, and the words of the right.
    Formula(String, Vec<String>),
    Table(Option<String>, Table),
}
