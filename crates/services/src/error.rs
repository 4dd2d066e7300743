//! Why the address of a service or of a team, or the record of one, cannot be used.

#[derive(Debug, thiserror::Error)]
pub enum SetupError {
    #[error("\"{text}\" is not a kind of service: there are openai, deepl and libretranslate")]
    UnknownProtocol { text: String },
    #[error("it has no identity, so it cannot be told from another project")]
    NoIdentity,
    #[error("the record of the project's service is damaged. Connect the project again")]
    DamagedConsent,
    #[error("TLS cannot be set up: {cause}")]
    Tls { cause: String },
    #[error("it holds no certificate in PEM form")]
    NoCertificate,
    #[error("The service's address {0}.")]
    ServiceAddress(AddressFault),
    #[error("The address {0}. It should look like postgresql://USER@HOST:PORT/DATABASE")]
    TeamAddress(AddressFault),
}

#[derive(Debug, thiserror::Error)]
pub enum AddressFault {
    #[error("must not hold a user's name or a password. Give the key on its own")]
    HasUser,
    #[error("must not have a part after ? or #. If that is a key, give it on its own")]
    HasQuery,
    #[error("must be a web address that starts with http:// or https://")]
    NoWebAddress,
    #[error("must have a port from 1 to 65535, or none")]
    PortOutOfRange,
    #[error("has a wrong % escape")]
    WrongEscape,
    #[error("has a wrong port")]
    WrongPort,
    #[error("does not start with postgresql://")]
    WrongScheme,
    #[error("has a / before its @, which must be written as %2F")]
    SlashBeforeAt,
    #[error("must name one host")]
    NotOneHost,
    #[error("has an unknown sslmode")]
    UnknownSslMode,
    #[error("has a parameter other than memory, sslmode and sslrootcert")]
    UnknownParameter,
}
