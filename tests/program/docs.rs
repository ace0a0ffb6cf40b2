//! Runs the `edsm` commands that the docs show. CMake's tests cover their C and C++.

use std::fs;

use crate::support::{Folder, project};

/// The README's first command builds the program, which these tests already have.
const BUILD_AND_RUN: &str = "cargo run --release --quiet --";

#[test]
fn the_commands_in_the_docs_work_and_print_what_is_shown() {
    let pages = fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|suffix| suffix == "md"));
    let mut commands = 0;
    for path in pages.chain([project().join("README.md")]) {
        let (page, folder) =
            (fs::read_to_string(&path).unwrap().replace(BUILD_AND_RUN, "edsm"), Folder::with(&[]));
        for (language, block) in
            page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
        {
            if language == "sh" && block.starts_with("edsm ") {
                folder.run(block);
                commands += 1;
            }
            for exchange in
                format!("\n{block}").split("\n$ ").skip(1).filter(|_| language == "console")
            {
                let exchange = exchange.replace("\\\n", "");
                let (command, shown) = exchange.split_once('\n').unwrap_or((&exchange, ""));
                // Pages line their columns up with blanks.
                let words = |text: &str| {
                    text.trim()
                        .lines()
                        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
                        .collect::<Vec<_>>()
                };
                let printed = folder.run(&format!("exec 2>&1; {command}"));
                assert_eq!(words(&printed), words(shown), "{}: {command}", path.display());
                commands += 1;
            }
        }
    }
    assert!(commands >= 10, "only {commands} commands were found");
}
