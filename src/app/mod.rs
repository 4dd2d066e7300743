pub(crate) fn run(_: Option<std::path::PathBuf>) -> crate::error::Result<()> {
    Ok(())
}
