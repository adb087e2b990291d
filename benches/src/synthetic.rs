//! Seeded stand-ins for the corpus, in the shape of each of its files.

use fastrand::Rng;

const LEN: usize = 600_000;

/// In a template, `%n` is a name, `%i` an integer, `%f` a decimal, and `%t` some words.
fn templates(input: &str) -> &'static [&'static str] {
    match input {
        "sql-queries" => &[
            "SELECT %n, count(*) FROM %n AS %n WHERE %n.%n = %n.%n GROUP BY %n;\n",
            "select %n from %n where %n > %i order by %n desc limit %i;\n",
            "SELECT MIN(%n.%n) AS %n\nFROM %n,\n     %n\nWHERE %n LIKE '%t'\n  AND %n IN (%i, %i);\n",
        ],
        "sql-schema" => &[
            "CREATE FUNCTION %n(%n, %n)\nRETURNS %n\nAS '%t'\nLANGUAGE C STRICT;\n\n",
            "-- %t\nALTER TABLE %n ADD CONSTRAINT %n UNIQUE (%n);\n",
            "/* %t\n * %t */\nCREATE TABLE %n (\n\t%n %n NOT NULL,\n\t%n %n DEFAULT %i\n);\n",
        ],
        "sql-dump" => {
            &["    (%i, N'%t', %i, %i, N'%t', %f),\n", "    (%i, %i),\n", "    (%i, '%t', NULL),\n"]
        }
        "json-records" => {
            &["    {\n      \"%n\": %i,\n      \"%n\": \"%t\",\n      \"%n\": %f\n    },\n"]
        }
        "json-indented" => &[
            "                {\n                    \"%n\": %i,\n                    \"%n\": []\n                },\n",
            "            \"%n\": null,\n            \"%n\": \"%t\",\n",
        ],
        "json-numbers" => &["[-%f%i%i,%f%i%i],"],
        _ => &[
            "#define %n\t0x%i\t/* %t */\n",
            "#define %n (1 << %i)\n",
            "struct %n {\n\tunsigned int %n;\n\t%n *%n[%i];\n};\n\n",
            "/*\n * %t\n * %t\n */\n",
        ],
    }
}

pub fn generate(input: &str) -> String {
    let mut rng = Rng::with_seed(input.bytes().map(u64::from).sum());
    let name = |rng: &mut Rng| (0..rng.usize(1..14)).map(|_| rng.lowercase()).collect::<String>();
    let names: Vec<String> = (0..2000).map(|_| name(&mut rng)).collect();
    let mut text = String::new();
    while text.len() < LEN {
        let mut parts = rng.choice(templates(input)).expect("there are templates").split('%');
        text.extend(parts.next());
        for part in parts {
            let digits = rng.u32(1..7);
            let integer = rng.u32(1..10_u32.pow(digits));
            let word_count = if part.starts_with('t') { rng.usize(1..7) } else { 1 };
            let words: Vec<&str> =
                (0..word_count).map(|_| &*names[rng.usize(..names.len())]).collect();
            text.push_str(&match &part[..1] {
                "i" => integer.to_string(),
                "f" => format!("{}.{integer}", rng.u32(1..100)),
                _ => words.join(" "),
            });
            text.push_str(&part[1..]);
        }
    }
    text
}
