//! A small HTTP server on loopback that stands in for a tool or an online service.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};

#[derive(Clone, Debug)]
pub struct Request {
    /// How many requests came before this one.
    pub index: usize,
    /// The request line and the headers, in lower case.
    pub head: String,
    pub body: String,
}

pub struct Reply {
    /// The code and the reason, followed by any headers.
    status: &'static str,
    body: String,
}

impl Reply {
    /// `status` is the code and the reason, followed by any headers.
    pub fn new(status: &'static str, body: impl ToString) -> Reply {
        let body = body.to_string();
        Reply { status, body }
    }

    pub fn ok(body: impl ToString) -> Reply {
        Reply::new("200 OK", body)
    }

    /// Tells the client to slow down, and to try again at once.
    pub fn throttled() -> Reply {
        Reply::new("429 Too Many Requests\r\nRetry-After: 0", "")
    }
}

pub struct StubServer {
    pub url: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

impl StubServer {
    /// Answers each request with what `answer` makes of it, one request at a time.
    pub fn start(answer: impl Fn(&Request) -> Reply + Send + 'static) -> StubServer {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = StubServer {
            url: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
        };

        let requests = server.requests.clone();
        std::thread::spawn(move || {
            for (index, stream) in listener.incoming().enumerate() {
                let stream = stream.unwrap();
                let request = read_request(&stream, index);
                requests.lock().unwrap().push(request.clone());
                write_reply(&stream, answer(&request));
            }
        });
        server
    }

    /// The requests so far, oldest first.
    pub fn requests(&self) -> Vec<Request> {
        self.requests.lock().unwrap().clone()
    }
}

fn read_request(stream: &TcpStream, index: usize) -> Request {
    let mut reader = BufReader::new(stream);
    let head_lines: Vec<String> = reader
        .by_ref()
        .lines()
        .map_while(Result::ok)
        .take_while(|line| !line.is_empty())
        .collect();
    let head = head_lines.join("\n").to_lowercase();

    let body_length = head
        .lines()
        .find_map(|line| line.strip_prefix("content-length: "))
        .map_or(0, |length| length.parse().unwrap());
    let body = std::io::read_to_string(reader.take(body_length)).unwrap();
    Request { index, head, body }
}

fn write_reply(mut stream: &TcpStream, Reply { status, body }: Reply) {
    let length = body.len();
    // The client may have given up already.
    let _ = write!(
        stream,
        "HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}"
    );
}
