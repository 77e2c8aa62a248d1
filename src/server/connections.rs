//! Accepts connections until a signal comes, then finishes the requests in flight.

use std::io;
use std::net::SocketAddr;
use std::pin::pin;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::time::{sleep, timeout};

use crate::error::Error;
use crate::observer::{Event, Observer};

/// For a request's head, and so also for a connection that is idle.
const HEAD_TIME: Duration = Duration::from_secs(30);
/// After this a connection ends with its current request, so a client that never reads is dropped.
const CONNECTION_LIFETIME: Duration = Duration::from_secs(600);
/// Accepting fails when the file handles run out, until some connections end.
const PAUSE_AFTER_FAILED_ACCEPT: Duration = Duration::from_millis(50);

/// `time` is what a request has to arrive, and again to be worked on.
pub async fn serve(
    listener: TcpListener,
    routes: Router,
    time: Duration,
    on_listening: impl FnOnce(SocketAddr),
    observer: &Observer,
) -> Result<(), Error> {
    let no_signals = |cause| Error::system("wait for a signal", cause);
    let mut first_signal = pin!(stop_signal().map_err(no_signals)?);
    let address = listener.local_addr();
    on_listening(address.map_err(|cause| Error::system("listen", cause))?);

    let stopping = watch::Sender::new(());
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            () = &mut first_signal => break,
        };
        match accepted {
            Ok((stream, _)) => {
                tokio::spawn(serve_connection(
                    stream,
                    routes.clone(),
                    time,
                    stopping.subscribe(),
                ));
            }
            Err(_) => sleep(PAUSE_AFTER_FAILED_ACCEPT).await,
        }
    }

    drop(listener);
    let second_signal = stop_signal().map_err(no_signals)?;
    observer.send(Event::Note(
        "finishing the requests in flight; another signal stops at once",
    ));
    stopping.send_replace(());
    tokio::select! {
        () = stopping.closed() => Ok(()),
        () = second_signal => {
            Err(Error::system("finish the requests in flight", io::ErrorKind::Interrupted.into()))
        }
    }
}

async fn serve_connection(
    stream: TcpStream,
    routes: Router,
    time: Duration,
    mut stopping: watch::Receiver<()>,
) {
    let _ = stream.set_nodelay(true);
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new());
    http.header_read_timeout(HEAD_TIME.min(time));
    let service = TowerToHyperService::new(routes);
    let mut connection = pin!(http.serve_connection(TokioIo::new(stream), service));

    tokio::select! {
        _ = &mut connection => return,
        _ = stopping.changed() => {}
        () = sleep(CONNECTION_LIFETIME) => {}
    }
    connection.as_mut().graceful_shutdown();
    // Enough for a last request's head, body and work.
    let _ = timeout(HEAD_TIME + 2 * time, connection).await;
}

/// The handlers are in place when this returns.
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    #[cfg(unix)]
    use tokio::signal::unix::{SignalKind, signal};

    #[cfg(unix)]
    let mut interrupt = signal(SignalKind::interrupt())?;
    #[cfg(unix)]
    let mut terminate = signal(SignalKind::terminate())?;
    #[cfg(windows)]
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    #[cfg(windows)]
    let mut terminate = tokio::signal::windows::ctrl_close()?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}
