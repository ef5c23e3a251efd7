//! Array literals: lists, matrices with or without labels, and literals of three dimensions.

use super::Reader;
use crate::error::{Attempt, Stop, count};
use crate::items::Items;
use crate::literal::{Kind, Layout, Literal};

/// A matrix as far as it has been read.
#[derive(Default)]
struct Matrix {
    items: Items,
    rows: usize,
    /// Set by the first row, or by the labels above it.
    width: Option<usize>,
    row_labels: Vec<Literal>,
    column_labels: Vec<Literal>,
}

impl Reader {
    /// What follows `[`.
    pub(super) fn array(&mut self) -> Attempt<Kind> {
        let array = match self.scanner.peek(0) {
            Some(b'|') => self.matrix()?,
            _ => self.vector()?,
        };
        Ok(Kind::Array(Box::new(array)))
    }

    fn run(&mut self, items: &mut Items) -> bool {
        self.scanner.run(items) || self.scanner.run_of_sets(items)
    }

    fn vector(&mut self) -> Attempt<(Layout, Items)> {
        let (mut keys, mut items) = (Vec::new(), Items::default());
        self.list("]", |reader| {
            if reader.run(&mut items) {
                return Ok(());
            }
            let (key, item) = reader.keyed()?;
            if key.is_some() && keys.len() < items.len() {
                return Err(Stop::NotLiteral);
            }
            keys.extend(key);
            items.push(item);
            Ok(())
        })?;
        match keys.len() {
            0 => Ok((Layout::Sizes(vec![items.len()]), items)),
            given if given == 1 || given == items.len() => Ok((Layout::Keys(keys), items)),
            _ => Err(Stop::NotLiteral),
        }
    }

    fn matrix(&mut self) -> Attempt<(Layout, Items)> {
        self.scanner.take(1);
        if self.scanner.eat("|]")? {
            return Ok((Layout::Sizes(vec![0, 0]), Items::default()));
        }
        if self.scanner.sees("|") {
            return self.planes();
        }
        let mut matrix = Matrix::default();
        loop {
            self.row(&mut matrix)?;
            if self.scanner.eat("]")? || self.scanner.eat("|]")? {
                break;
            }
        }
        let (rows, width) = (matrix.rows, matrix.width.unwrap_or(0));
        let layout = match (matrix.row_labels.len(), matrix.column_labels.len()) {
            (0, 0) => Layout::Sizes(vec![rows, width]),
            (labels, _) if labels != 0 && labels != rows => return Err(Stop::NotLiteral),
            _ => Layout::Labelled([(rows, matrix.row_labels), (width, matrix.column_labels)]),
        };
        Ok((layout, matrix.items))
    }

    /// `[| |1, 2 | 3, 4|, |5, 6 | 7, 8| |]`
    fn planes(&mut self) -> Attempt<(Layout, Items)> {
        let mut matrix = Matrix::default();
        let (mut planes, mut height) = (0, 0);
        self.list("|]", |reader| {
            reader.scanner.expect("|")?;
            let start = reader.scanner.offset();
            while !matches!(reader.scanner.next()?, Some(b',' | b'|')) {
                reader.row(&mut matrix)?;
            }
            let rows = std::mem::take(&mut matrix.rows);
            if planes > 0 && rows != height {
                let title = ragged("plane", planes + 1, &count(rows, "row"), height);
                let scanner = &reader.scanner;
                return Err(scanner.error(scanner.since(start), &title).into());
            }
            (planes, height) = (planes + 1, rows);
            Ok(())
        })?;
        if !matrix.row_labels.is_empty() || !matrix.column_labels.is_empty() {
            return Err(Stop::NotLiteral);
        }
        let sizes = vec![planes, height, matrix.width.unwrap_or(0)];
        Ok((Layout::Sizes(sizes), matrix.items))
    }

    /// A row of members or of column labels, and the `|` after it.
    fn row(&mut self, matrix: &mut Matrix) -> Attempt<()> {
        self.scanner.next()?;
        let (start, before) = (self.scanner.offset(), matrix.items.len());
        let mut labels = Vec::new();
        while self.scanner.next()? != Some(b'|') {
            if !self.run(&mut matrix.items) {
                let item = self.value()?;
                if matrix.items.len() == before && self.scanner.eat(":")? {
                    labels.push(item);
                    continue;
                }
                matrix.items.push(item);
            }
            if !self.scanner.eat(",")? && !self.scanner.sees("|") {
                return Err(self.stop("`,` or `|`"));
            }
        }
        let extent = self.scanner.since(start);
        self.scanner.take(1);

        let length = matrix.items.len() - before;
        if length == 0 && matrix.width.is_none() {
            matrix.width = Some(labels.len());
            matrix.column_labels = labels;
            return Ok(());
        }
        if labels.len() > 1 {
            return Err(Stop::NotLiteral);
        }
        matrix.rows += 1;
        matrix.row_labels.append(&mut labels);
        let width = *matrix.width.get_or_insert(length);
        if length != width {
            let title = ragged("row", matrix.rows, &count(length, "member"), width);
            return Err(self.scanner.error(extent, &title).into());
        }
        Ok(())
    }
}

fn ragged(part: &str, number: usize, found: &str, expected: usize) -> String {
    format!("the matrix is ragged: {part} {number} has {found}, but the first has {expected}")
}
