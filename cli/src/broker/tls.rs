//! Whom a TLS connection trusts, and why it does not.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{AlertDescription, CertificateError, ClientConfig, Error, RootCertStore};

/// Trusts the certificates in `file`, or else the system's.
pub fn trusting(file: Option<&Path>) -> Result<ClientConfig> {
    let source = file.map_or_else(|| "the system".to_owned(), |file| file.display().to_string());
    let certificates = match file {
        Some(file) => CertificateDer::pem_file_iter(file)
            .and_then(Iterator::collect)
            .with_context(|| format!("cannot read {source}"))?,
        None => rustls_native_certs::load_native_certs().certs,
    };
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    ensure!(!roots.is_empty(), "{source} has no certificate to trust; --ca-file takes a file of them, in PEM");
    #[allow(deprecated, reason = "it lacks post-quantum key exchange, but the other provider takes minutes to compile")]
    let provider = rustls::crypto::ring::default_provider();
    let builder = ClientConfig::builder_with_provider(provider.into()).with_safe_default_protocol_versions()?;
    Ok(builder.with_root_certificates(roots).with_no_client_auth())
}

/// Why the handshake with `host` failed, and what would mend it.
pub fn explain(error: &Error, host: &str) -> String {
    match error {
        Error::InvalidCertificate(fault) => format!("its certificate {}", needs(fault, host)),
        Error::AlertReceived(AlertDescription::CertificateRequired) => {
            "it asks for a client certificate, and Horae has none".into()
        }
        Error::AlertReceived(_) | Error::PeerIncompatible(_) => {
            "the two sides agree on no terms; Horae speaks TLS 1.2 and 1.3, with no client certificate".into()
        }
        _ => "what it sends is not valid TLS; for a port that has none, write mqtt://".into(),
    }
}

fn needs(fault: &CertificateError, host: &str) -> String {
    use CertificateError::*;
    let detail = if let Other(other) = fault { other.0.downcast_ref() } else { None };
    match (fault, detail) {
        (_, Some(webpki::Error::UnsupportedCertVersion)) => {
            format!("is not X.509 version 3; issue it again with a subjectAltName for {host}, which makes it one")
        }
        (_, Some(webpki::Error::CaUsedAsEndEntity)) => format!(
            "is that of an authority (CA:TRUE); the broker needs one with CA:FALSE and a subjectAltName for {host}, \
             which may be self-signed"
        ),
        (_, Some(webpki::Error::EndEntityUsedAsCa)) => {
            "is signed by one that is no authority, and needs CA:TRUE".into()
        }
        (NotValidForName | NotValidForNameContext { .. }, _) => {
            format!("is not for {host}; it needs that in its subjectAltName, as the common name does not count")
        }
        (UnknownIssuer | BadSignature, _) => {
            "is signed by no trusted authority; --ca-file must hold the certificate of the one that signed it".into()
        }
        (Expired | ExpiredContext { .. }, _) => "has expired, by this machine's clock".into(),
        (NotValidYet | NotValidYetContext { .. }, _) => "is not valid yet, by this machine's clock".into(),
        (InvalidPurpose | InvalidPurposeContext { .. }, _) => "needs serverAuth in its extendedKeyUsage".into(),
        (UnsupportedSignatureAlgorithmContext { .. } | UnsupportedSignatureAlgorithmForPublicKeyContext { .. }, _) => {
            "needs a signature by RSA, ECDSA (P-256 or P-384) or Ed25519, and none with SHA-1".into()
        }
        _ => "is malformed, or breaks a constraint of its authority; `openssl verify -x509_strict` may say how".into(),
    }
}
