//! Starts `parsrec serve`, and speaks plain HTTP to it.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::process::{Child, ChildStderr, Stdio};

use serde_json::Value;

use crate::support::run::Folder;

/// The header of a body of JSON.
pub const JSON: &str = "Content-Type: application/json";
/// The header of a body that [`form`] made.
pub const FORM: &str = "Content-Type: application/x-www-form-urlencoded";

/// The body of a form with these names and values.
pub fn form(pairs: &[(&str, &str)]) -> String {
    form_urlencoded::Serializer::new(String::new())
        .extend_pairs(pairs)
        .finish()
}

/// A running `parsrec serve`, which is killed when this is dropped.
pub struct Served {
    pub process: Child,
    /// The host and the port.
    pub address: String,
    stderr: BufReader<ChildStderr>,
}

impl Served {
    /// Starts the server on a free port, and waits until it listens.
    pub fn start(folder: &Folder, options: &str) -> Served {
        let mut process = folder
            .command(&format!("serve --port 0 {options}"))
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let stderr = BufReader::new(process.stderr.take().unwrap());
        let mut served = Served {
            process,
            address: String::new(),
            stderr,
        };

        let greeting = served.next_message();
        let (_, address) = greeting.split_once("http://").expect(&greeting);
        served.address = address.trim().to_owned();
        served
    }

    /// Waits for the next line on the server's standard error.
    pub fn next_message(&mut self) -> String {
        let mut line = String::new();
        self.stderr.read_line(&mut line).unwrap();
        line
    }

    /// Sends the head of a request, and none of its body. `route` is the method and the path.
    pub fn begin(&self, route: &str, headers: &[&str], body_length: usize) -> TcpStream {
        let mut head = format!("{route} HTTP/1.1\r\nHost: {}\r\n", self.address);
        head += "Connection: close\r\n";
        for header in headers {
            head += &format!("{header}\r\n");
        }
        head += &format!("Content-Length: {body_length}\r\n\r\n");

        let mut stream = TcpStream::connect(&self.address).unwrap();
        stream.write_all(head.as_bytes()).unwrap();
        stream
    }

    /// Sends a whole request, and waits for the response.
    pub fn send(&self, route: &str, headers: &[&str], body: impl AsRef<[u8]>) -> Response {
        let body = body.as_ref();
        let mut stream = self.begin(route, headers, body.len());
        stream.write_all(body).unwrap();
        Response::read(stream)
    }

    /// The body of the response to a request that must succeed.
    #[track_caller]
    pub fn text(&self, route: &str, headers: &[&str], body: impl AsRef<[u8]>) -> String {
        let response = self.send(route, headers, body);
        assert_eq!(response.status, 200, "{route}: {}", response.body);
        response.body
    }

    /// The JSON array in the response to a request that must succeed.
    #[track_caller]
    pub fn items(&self, route: &str, headers: &[&str], body: impl AsRef<[u8]>) -> Vec<Value> {
        serde_json::from_str(&self.text(route, headers, body)).unwrap()
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        // It may have ended already.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

pub struct Response {
    pub status: u16,
    pub body: String,
}

impl Response {
    /// Reads until the server closes the connection.
    pub fn read(stream: TcpStream) -> Response {
        let text = std::io::read_to_string(stream).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        let status = head.split(' ').nth(1).unwrap();
        Response {
            status: status.parse().unwrap(),
            body: body.to_owned(),
        }
    }
}
