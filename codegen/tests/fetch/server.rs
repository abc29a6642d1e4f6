//! A web server on the loopback interface, which also plays the proxy in front of itself.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

#[derive(Clone)]
pub struct Server {
    /// With the scheme and the port.
    pub origin: String,
    /// Whole responses, by path and query.
    responses: Arc<Mutex<HashMap<String, String>>>,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    pub fn start() -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        let server = Self { origin, responses: Arc::default(), requests: Arc::default() };
        let own = server.clone();
        thread::spawn(move || listener.incoming().flatten().for_each(|stream| own.answer(&stream)));
        server
    }

    pub fn url(&self, path: &str) -> String {
        format!("{}{path}", self.origin)
    }

    pub fn serve(&self, path: &str, body: &str) {
        self.serve_raw(path, &format!("200 OK\r\nContent-Length: {}", body.len()), body);
    }

    pub fn redirect(&self, path: &str, to: &str) {
        self.serve_raw(path, &format!("302 Found\r\nContent-Length: 0\r\nLocation: {to}"), "");
    }

    /// With an empty `head`, it never answers.
    pub fn serve_raw(&self, path: &str, head: &str, body: &str) {
        let response = format!("HTTP/1.1 {head}\r\nConnection: close\r\n\r\n{body}");
        self.responses
            .lock()
            .unwrap()
            .insert(path.to_owned(), if head.is_empty() { String::new() } else { response });
    }

    /// The targets of the requests since the last call.
    pub fn take_requests(&self) -> Vec<String> {
        std::mem::take(&mut self.requests.lock().unwrap())
    }

    fn answer(&self, mut stream: &TcpStream) {
        let mut lines = BufReader::new(stream).lines().map_while(Result::ok);
        while let Some(first) = lines.next() {
            lines.find(String::is_empty);
            let target = first.split(' ').nth(1).unwrap_or_default();
            self.requests.lock().unwrap().push(target.to_owned());
            if first.starts_with("CONNECT") {
                let _ = stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n");
                continue;
            }
            let response = self.responses.lock().unwrap().get(target).cloned();
            let absent = || {
                "HTTP/1.1 404 Not Found\r\nConnection: close\r\nContent-Length: 0\r\n\r\n"
                    .to_owned()
            };
            let response = response.unwrap_or_else(absent);
            if !response.is_empty() {
                let _ = stream.write_all(response.as_bytes());
                return;
            }
        }
    }
}
