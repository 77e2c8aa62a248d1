//! Accepts connections until a signal comes, then finishes the requests in flight.

use std::time::Duration;

use anyhow::Result;
use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio::sync::watch;
use tokio::time::{sleep, timeout};

use crate::cli::report;

/// For a request's head, and so also for a connection that is idle.
const HEAD_TIME: Duration = Duration::from_secs(30);
/// After this a connection ends with its current request, so that a client that never reads is dropped at last.
const LIFETIME: Duration = Duration::from_secs(600);

/// The handlers are in place when this returns.
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    #[cfg(unix)]
    let (mut interrupt, mut terminate) = {
        use tokio::signal::unix::{SignalKind, signal};
        (
            signal(SignalKind::interrupt())?,
            signal(SignalKind::terminate())?,
        )
    };
    #[cfg(windows)]
    let (mut interrupt, mut terminate) = (
        tokio::signal::windows::ctrl_c()?,
        tokio::signal::windows::ctrl_close()?,
    );
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

/// `time` is what a request has to arrive, and again to be worked on.
pub async fn serve(listener: TcpListener, routes: Router, time: Duration) -> Result<()> {
    let (mut stop, stopping) = (Box::pin(stop_signal()?), watch::Sender::new(()));
    report(
        "listening",
        format_args!("http://{}", listener.local_addr()?),
    );
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            () = &mut stop => break,
        };
        let Ok((stream, _)) = accepted else {
            // Out of file handles, until some connections end.
            sleep(Duration::from_millis(50)).await;
            continue;
        };
        let _ = stream.set_nodelay(true);
        let (service, mut stopping) = (
            TowerToHyperService::new(routes.clone()),
            stopping.subscribe(),
        );
        tokio::spawn(async move {
            let mut settings = http1::Builder::new();
            settings
                .timer(TokioTimer::new())
                .header_read_timeout(HEAD_TIME.min(time));
            let mut connection =
                std::pin::pin!(settings.serve_connection(TokioIo::new(stream), service));
            tokio::select! {
                _ = &mut connection => return,
                _ = stopping.changed() => {}
                () = sleep(LIFETIME) => {}
            }
            connection.as_mut().graceful_shutdown();
            let _ = timeout(2 * time + HEAD_TIME, connection).await;
        });
    }
    drop(listener);
    report(
        "note",
        "finishing the requests in flight; another signal stops at once",
    );
    stopping.send_replace(());
    tokio::select! {
        () = stopping.closed() => Ok(()),
        () = stop_signal()? => std::process::exit(1),
    }
}
