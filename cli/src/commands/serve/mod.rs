//! `jopan serve`

mod answer;
mod connections;
mod gotenberg;
mod metrics;
mod problem;
mod routes;
mod upload;
mod workers;

use std::sync::Arc;

use clap::Args;
use tokio::net::TcpListener;

use self::metrics::Metrics;
use self::workers::Workers;
use crate::failure::{Failure, Result, Status};
use crate::messages;
use crate::options::{Opener, Shared};

// Many requests share one process, so some limits are tighter than for a single document.
#[derive(Args)]
#[command(
    mut_arg("timeout", |arg| arg.default_value("30").help("Time for one request; 0 for no limit")),
    mut_arg("max_file_bytes", |arg| arg.default_value("64M").help("Bytes in a request's body")),
    mut_arg("max_output_pixels", |arg| arg.default_value("40M")),
    mut_arg("jobs", |arg| arg.help("Work on this many requests at once [default: all cores]")),
)]
pub struct Serve {
    /// The address and port to listen on; port 0 picks a free one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1:3000")]
    listen: String,

    /// How many requests may wait for their turn; more are answered with 503
    #[arg(long, value_name = "N", default_value_t = 64)]
    queue: u16,

    #[command(flatten)]
    shared: Shared,
}

/// What all requests share. Nothing of a request stays in it but counts.
struct Server {
    opener: Opener,
    workers: Workers,
    metrics: Metrics,
}

impl Serve {
    pub fn run(&self) -> Result<Status> {
        let opener = self.shared.start()?;
        let workers = Workers::new(rayon::current_num_threads(), self.queue.into());
        let server = Server { opener, workers, metrics: Metrics::default() };
        // One thread is enough to move the bytes, because documents are worked on elsewhere.
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        let runtime = runtime.map_err(|cause| Failure::cannot("start", "the server", cause))?;
        let served = runtime.block_on(self.serve(server));
        // What still runs has nobody waiting for it.
        runtime.shutdown_background();
        served.map_err(|cause| Failure::cannot("listen on", &self.listen, cause))?;
        Ok(Status::Done)
    }

    async fn serve(&self, server: Server) -> std::io::Result<()> {
        let stop = connections::stop_signal()?;
        let listener = TcpListener::bind(&self.listen).await?;
        messages::note(format_args!("listening on http://{}", listener.local_addr()?));
        let request_time = server.opener.options.limits.time;
        connections::serve(listener, routes::router(Arc::new(server)), request_time, stop).await;
        Ok(())
    }
}
