//! An HTTP server on loopback that misbehaves on request.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::time::Instant;

pub struct Server {
    pub url: String,
    requests: Arc<Mutex<Vec<(String, Instant)>>>,
}

impl Server {
    /// `answer` gets the path, how often it was asked for before, and the connection.
    pub fn start(answer: impl Fn(&str, usize, &mut TcpStream) + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            requests: Arc::default(),
        };
        let (requests, answer) = (server.requests.clone(), Arc::new(answer));
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let head: Vec<String> = BufReader::new(&stream)
                    .lines()
                    .map_while(Result::ok)
                    .take_while(|line| !line.is_empty())
                    .collect();
                let Some(path) = head
                    .first()
                    .and_then(|line| line.split(' ').nth(1))
                    .map(str::to_owned)
                else {
                    continue;
                };
                let mut requests = requests.lock().unwrap();
                let (before, answer) = (
                    requests.iter().filter(|(own, _)| *own == path).count(),
                    answer.clone(),
                );
                requests.push((path.clone(), Instant::now()));
                std::thread::spawn(move || answer(&path, before, &mut stream));
            }
        });
        server
    }

    pub fn paths(&self) -> Vec<String> {
        self.requests
            .lock()
            .unwrap()
            .iter()
            .map(|(path, _)| path.clone())
            .collect()
    }

    /// The seconds between one request and the next.
    pub fn pauses(&self) -> Vec<f64> {
        self.requests
            .lock()
            .unwrap()
            .windows(2)
            .map(|pair| (pair[1].1 - pair[0].1).as_secs_f64())
            .collect()
    }
}

/// `status` may carry further header lines.
pub fn head(stream: &mut TcpStream, status: &str, length: usize) {
    let _ = write!(
        stream,
        "HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n"
    );
}

pub fn reply(stream: &mut TcpStream, status: &str, body: impl AsRef<[u8]>) {
    head(stream, status, body.as_ref().len());
    let _ = stream.write_all(body.as_ref());
}
