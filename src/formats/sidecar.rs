//! Index files that lie beside the file they describe.

use std::path::{Path, PathBuf};

use super::Report;

/// `file` with `.suffix` added, if that exists and is no older than `file`.
pub(super) fn find(file: &Path, suffix: &str, report: &mut Report) -> Option<PathBuf> {
    let index = file.with_added_extension(suffix);
    let modified = |path: &Path| path.metadata().and_then(|about| about.modified()).ok();
    if modified(&index)? < modified(file)? {
        pass_over(&index, "is older than its file", report);
        return None;
    }
    Some(index)
}

/// Notes that an index is not used. Reading the whole file gives the same answer.
pub(super) fn pass_over(index: &Path, why: &str, report: &mut Report) {
    report.note(format!("{} {why}, so the whole file is read", index.display()));
}
