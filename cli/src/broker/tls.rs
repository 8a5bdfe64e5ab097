//! Whom a TLS connection trusts.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use rustls::pki_types::CertificateDer;
use rustls::pki_types::pem::PemObject;
use rustls::{ClientConfig, RootCertStore};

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
