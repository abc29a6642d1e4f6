//! Downloads over HTTP, within the caps.

use std::env;
use std::time::{Duration, Instant};

use sha2::{Digest, Sha256};
use ureq::http::{Response, Uri, header};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Body, Proxy};
use xsdbind_runtime::engine::quoted;

use crate::load::limit_help;
use crate::load::locate::{Address, is_web};
use crate::{Diagnostic, Error, ErrorKind, Result};

const MOST_REDIRECTS: usize = 10;
/// How long a server may say nothing.
const SILENCE: Duration = Duration::from_secs(30);

pub(super) struct Client<'a> {
    agent: Agent,
    most_files: usize,
    files: usize,
    time: Duration,
    start: Instant,
    progress: &'a dyn Fn(&str),
}

pub(super) struct Download {
    /// After redirects.
    pub url: String,
    pub bytes: Vec<u8>,
    pub sha256: String,
}

impl Download {
    pub fn new(url: String, bytes: Vec<u8>) -> Self {
        Self { url, sha256: sha256(&bytes), bytes }
    }
}

impl<'a> Client<'a> {
    pub fn new(most_files: usize, time: Duration, progress: &'a dyn Fn(&str)) -> Self {
        // The machine's own roots, which include that of a company's proxy.
        let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier);
        let config = Agent::config_builder()
            .tls_config(tls.build())
            .user_agent(concat!("xsdbind/", env!("CARGO_PKG_VERSION")))
            .accept("application/xml, text/xml, */*;q=0.5")
            .http_status_as_error(false)
            // They are followed here, since each can need another proxy.
            .max_redirects(0)
            .timeout_connect(Some(SILENCE))
            .timeout_per_read(Some(SILENCE));
        let agent = config.build().new_agent();
        Self { agent, most_files, files: 0, time, start: Instant::now(), progress }
    }

    pub fn get(&mut self, url: &str, most_bytes: u64) -> Result<Download> {
        self.files += 1;
        if self.files > self.most_files {
            let message = format!("it is past the limit of {} downloads", self.most_files);
            return Err(past_limit(message, "raise it with `--max-files N`".to_owned()));
        }
        (self.progress)(url);
        let mut url = url.to_owned();
        for _ in 0..=MOST_REDIRECTS {
            let mut response = self.request(&url)?;
            let status = response.status();
            let location =
                response.headers().get(header::LOCATION).filter(|_| status.is_redirection());
            if let Some(location) = location.map(|it| String::from_utf8_lossy(it.as_bytes())) {
                url = match Address::Remote(url).join(&location) {
                    Address::Remote(next) if is_web(&next) => next,
                    _ => {
                        return Err(failure(format!(
                            "it redirects to {}, which is not `http` or `https`",
                            quoted(&location)
                        )));
                    }
                };
            } else if status == 200 {
                let bytes = response.body_mut().with_config().limit(most_bytes).read_to_vec();
                return Ok(Download::new(url, bytes.map_err(|cause| self.explain(cause))?));
            } else {
                return Err(failure(format!("the server answered {status}")));
            }
        }
        Err(failure(format!("it redirects more than {MOST_REDIRECTS} times")))
    }

    fn request(&self, url: &str) -> Result<Response<Body>> {
        let uri: Uri = url.parse().map_err(|cause| failure(format!("it is no URL: {cause}")))?;
        let (proxy, time_left) = (proxy_for(&uri)?, self.time.saturating_sub(self.start.elapsed()));
        let request = self.agent.get(uri).config().proxy(proxy).timeout_global(Some(time_left));
        request.build().call().map_err(|cause| self.explain(cause))
    }

    fn explain(&self, cause: ureq::Error) -> Error {
        match cause {
            ureq::Error::BodyExceedsLimit(_) => past_limit(
                "the schemas are past the limit on their size".to_owned(),
                limit_help("bytes"),
            ),
            ureq::Error::Timeout(ureq::Timeout::Global) => {
                let message = format!("the downloads took more than {} s", self.time.as_secs());
                past_limit(message, "raise the limit with `--timeout SECONDS`".to_owned())
            }
            ureq::Error::Timeout(_) => {
                failure(format!("no answer came for {} s", SILENCE.as_secs()))
            }
            ureq::Error::Io(cause) if cause.kind() == std::io::ErrorKind::UnexpectedEof => {
                failure("the connection was cut".to_owned())
            }
            ureq::Error::Io(cause) => failure(cause.to_string()),
            cause => failure(cause.to_string()),
        }
    }
}

/// ureq by itself takes the first variable that is set, whatever the scheme, and passes over a bad one.
fn proxy_for(uri: &Uri) -> Result<Option<Proxy>> {
    let own = format!("{}_proxy", uri.scheme_str().unwrap_or_default());
    let names = [own.clone(), own.to_uppercase(), "all_proxy".to_owned(), "ALL_PROXY".to_owned()];
    let setting =
        |name: &String| Some((name.clone(), env::var(name).ok().filter(|it| !it.is_empty())?));
    let Some((name, value)) = names.iter().find_map(setting) else { return Ok(None) };
    // Its value may hold a password, so only its name is shown.
    let proxy =
        Proxy::new(&value).map_err(|_| failure(format!("`{name}` is not the URL of a proxy")))?;
    let is_exempt = Proxy::try_from_env().is_some_and(|any| any.is_no_proxy(uri));
    Ok((!is_exempt).then_some(proxy))
}

fn failure(message: String) -> Error {
    Diagnostic::new(ErrorKind::Io, message).into()
}

fn past_limit(message: String, help: String) -> Error {
    let mut fault = Diagnostic::new(ErrorKind::Limit, message);
    fault.help = Some(help);
    fault.into()
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}
