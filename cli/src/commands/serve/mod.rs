//! `jopan serve`

mod answer;
mod connections;
mod cors;
mod gotenberg;
mod job;
mod log;
mod metrics;
mod observer;
mod openapi;
mod pages;
mod problem;
mod routes;
mod signals;
mod upload;
mod workers;

use std::sync::Arc;

use axum::http::HeaderValue;
use clap::Args;
use tokio::net::TcpListener;
use tokio::sync::Notify;

use self::log::{Event, Log, LogFormat};
use self::metrics::Metrics;
use self::signals::{Signal, Signals};
use self::workers::Workers;
use crate::failure::{Failure, Result, Status};
use crate::options::{Opener, Shared};

// Many requests share one process, so some limits are tighter than for a single document.
#[derive(Args)]
#[command(
    mut_arg("timeout", |arg| arg.default_value("30").help("Time for one request; 0 for no limit")),
    mut_arg("max_file_bytes", |arg| arg.default_value("64M").help("Bytes in a request's body")),
    mut_arg("max_output_pixels", |arg| arg.default_value("40M")),
    mut_arg("jobs", |arg| arg.help("Work on this many requests at once [default: all cores]")),
    mut_arg("quiet", |arg| arg.help("Log no requests")),
)]
pub struct Serve {
    /// The address and port to listen on, or a port on 127.0.0.1; port 0 picks a free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:3000", value_parser = address)]
    listen: String,

    /// How many requests may wait for their turn; more are answered with 503
    #[arg(long, value_name = "N", default_value_t = 64)]
    queue: u16,

    /// Let the web pages of this origin, or of any for *, call the server; may be repeated
    #[arg(long, value_name = "ORIGIN", value_delimiter = ',', value_parser = cors::origin)]
    cors: Vec<HeaderValue>,

    /// How to write the log on standard error
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    log_format: LogFormat,

    #[command(flatten)]
    shared: Shared,
}

/// What all requests share. Nothing of a request stays in it but counts.
struct Server {
    opener: Opener,
    workers: Workers,
    metrics: Metrics,
    log: Log,
    is_quiet: bool,
}

enum Ending {
    AllAnswered,
    SecondSignal(Signal),
}

impl Serve {
    pub fn run(&self) -> Result<Status> {
        let cannot_start = |cause| Failure::cannot("start", "the server", cause);
        let server = Arc::new(Server {
            opener: self.shared.start()?,
            workers: Workers::new(rayon::current_num_threads(), self.queue.into()),
            metrics: Metrics::default(),
            log: Log::start(self.log_format).map_err(cannot_start)?,
            is_quiet: self.shared.quiet,
        });
        // One thread is enough to move the bytes, because documents are worked on elsewhere.
        let runtime =
            tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(cannot_start)?;
        let ending = runtime.block_on(self.serve(&server));
        match ending.map_err(|cause| Failure::cannot("listen on", &self.listen, cause))? {
            Ending::AllAnswered => {
                // What still runs has nobody waiting for it.
                runtime.shutdown_background();
                server.log.write(&Event::Stopped);
                server.log.flush();
                Ok(Status::Done)
            }
            Ending::SecondSignal(signal) => {
                server.log.write(&Event::Aborted { signal: signal.name, requests: server.workers.held() });
                server.log.flush();
                std::process::exit(signal.exit_status)
            }
        }
    }

    async fn serve(&self, server: &Arc<Server>) -> std::io::Result<Ending> {
        let (mut signals, stop) = (Signals::new()?, Notify::new());
        let listener = TcpListener::bind(&self.listen).await?;
        server.log.write(&Event::Listening { url: format!("http://{}", listener.local_addr()?) });
        let second_signal = async {
            let signal = signals.next().await.name;
            server.log.write(&Event::Stopping { signal, requests: server.workers.held() });
            stop.notify_one();
            signals.next().await
        };
        let (router, request_time) =
            (routes::router(server.clone(), &self.cors), server.opener.options.limits.time);
        Ok(tokio::select! {
            () = connections::serve(listener, router, request_time, stop.notified()) => Ending::AllAnswered,
            signal = second_signal => Ending::SecondSignal(signal),
        })
    }
}

/// A port alone stays on loopback. `:3000` means every interface to some programs and loopback to others, so it is
/// not guessed at.
fn address(text: &str) -> Result<String, &'static str> {
    let (host, port) = text.rsplit_once(':').unwrap_or(("127.0.0.1", text));
    if host.is_empty() || host.contains('/') || port.parse::<u16>().is_err() {
        return Err("expected a port, such as 3000, or an address and a port, such as 0.0.0.0:3000");
    }
    Ok(format!("{host}:{port}"))
}
