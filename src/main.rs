fn main() -> std::process::ExitCode {
    reibun::run()
}
