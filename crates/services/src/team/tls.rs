//! Which certificates of a team's server are accepted.

use std::path::Path;
use std::sync::Arc;

use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::{verify_server_cert_signed_by_trust_anchor, verify_server_name};
use rustls::crypto::{WebPkiSupportedAlgorithms, verify_tls12_signature, verify_tls13_signature};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{ClientConfig, DigitallySignedStruct, RootCertStore, SignatureScheme};
use tokio_postgres_rustls::MakeRustlsConnect;

use reibun_text::error::{Error, InFile, Result};

use super::address::{Address, Security};
use crate::error::SetupError;

pub(super) fn connector(address: &Address) -> Result<MakeRustlsConnect> {
    #[allow(
        deprecated,
        reason = "it lacks only post-quantum key exchange, and the other provider is a far longer build"
    )]
    let cryptography = Arc::new(rustls::crypto::ring::default_provider());
    let algorithms = cryptography.signature_verification_algorithms;
    let failed = |cause: rustls::Error| Error::other(SetupError::Tls { cause: cause.to_string() });
    let verifier: Arc<dyn ServerCertVerifier> = match (address.security(), &address.roots) {
        (Security::Verified, None) => {
            Arc::new(rustls_platform_verifier::Verifier::new(cryptography.clone()).map_err(failed)?)
        }
        (Security::Verified, Some(file)) => Arc::new(UsersChoice { trusted: Some(read_roots(file)?), algorithms }),
        _ => Arc::new(UsersChoice { trusted: None, algorithms }),
    };
    let builder = ClientConfig::builder_with_provider(cryptography).with_safe_default_protocol_versions();
    let builder = builder.map_err(failed)?.dangerous().with_custom_certificate_verifier(verifier);
    Ok(MakeRustlsConnect::new(builder.with_no_client_auth()))
}

fn read_roots(file: &Path) -> Result<Vec<CertificateDer<'static>>> {
    let text = std::fs::read(file).in_file(file)?;
    let roots: Vec<_> = CertificateDer::pem_slice_iter(&text).collect::<std::result::Result<_, _>>().in_file(file)?;
    if roots.is_empty() { Err(Error::file(file, SetupError::NoCertificate)) } else { Ok(roots) }
}

/// In place of the system's verifier.
#[derive(Debug)]
struct UsersChoice {
    /// With none, any certificate will do.
    trusted: Option<Vec<CertificateDer<'static>>>,
    algorithms: WebPkiSupportedAlgorithms,
}

type Verdict<T> = std::result::Result<T, rustls::Error>;

impl ServerCertVerifier for UsersChoice {
    fn verify_server_cert(
        &self,
        own: &CertificateDer,
        intermediates: &[CertificateDer],
        name: &ServerName,
        _ocsp: &[u8],
        now: UnixTime,
    ) -> Verdict<ServerCertVerified> {
        if let Some(trusted) = &self.trusted {
            let parsed = ParsedCertificate::try_from(own)?;
            // A self-signed certificate usually calls itself an authority, which a chain may not end in.
            if !trusted.iter().any(|root| root.as_ref() == own.as_ref()) {
                let mut roots = RootCertStore::empty();
                roots.add_parsable_certificates(trusted.iter().cloned());
                verify_server_cert_signed_by_trust_anchor(&parsed, &roots, intermediates, now, self.algorithms.all)?;
            }
            verify_server_name(&parsed, name)?;
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Verdict<HandshakeSignatureValid> {
        verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer,
        signature: &DigitallySignedStruct,
    ) -> Verdict<HandshakeSignatureValid> {
        verify_tls13_signature(message, certificate, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
