//! Results as a Markdown table.

/// One input's figures. A peer that is not installed leaves a gap.
pub type Row<const COLUMNS: usize> = [Option<f64>; COLUMNS];

/// The mean of each column that has no gap.
pub fn geometric_mean<const COLUMNS: usize>(rows: &[(&str, Row<COLUMNS>)]) -> Row<COLUMNS> {
    std::array::from_fn(|column| {
        let logs: Option<f64> = rows.iter().map(|(_, row)| row[column].map(f64::ln)).sum();
        logs.map(|sum| (sum / rows.len() as f64).exp())
    })
}

/// Prints a table of ratios.
pub fn print<const COLUMNS: usize>(headings: [&str; COLUMNS], rows: &[(&str, Row<COLUMNS>)]) {
    let caption =
        "lexgen's speed as a multiple of the peer's, which is logos unless another is named.";
    print_under(caption, headings, rows);
}

pub fn print_under<const COLUMNS: usize>(
    caption: &str,
    headings: [&str; COLUMNS],
    rows: &[(&str, Row<COLUMNS>)],
) {
    println!("\n{caption}\n");
    println!(
        "| {:14} | {} |",
        "Input",
        headings.map(|heading| format!("{heading:>5}")).join(" | ")
    );
    println!("|---|{}", "--:|".repeat(COLUMNS));
    for (name, row) in rows {
        let cells = headings.iter().zip(row).map(|(heading, value)| {
            let (width, decimals) =
                (heading.len().max(5), if heading.ends_with("B/s") { 0 } else { 2 });
            value.map_or(format!("{:>width$}", "-"), |value| format!("{value:width$.decimals$}"))
        });
        println!("| {name:14} | {} |", cells.collect::<Vec<_>>().join(" | "));
    }
}
