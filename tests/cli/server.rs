//! An HTTP server on loopback that misbehaves on request.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::time::Instant;

pub struct Server {
    pub url: String,
    log: Log,
}

#[derive(Clone, Default)]
struct Log(Arc<Mutex<Vec<Request>>>);

#[derive(Clone)]
struct Request {
    path: String,
    time: Instant,
}

impl Server {
    /// `answer` gets the path, how often it was asked for before, and the connection.
    pub fn start(answer: impl Fn(&str, usize, &mut TcpStream) + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let server = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            log: Log::default(),
        };
        let log = server.log.clone();
        let answer = Arc::new(answer);
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let Some(path) = requested_path(&stream) else {
                    continue;
                };
                let before = log.add(&path);
                let answer = answer.clone();
                std::thread::spawn(move || answer(&path, before, &mut stream));
            }
        });
        server
    }

    pub fn paths(&self) -> Vec<String> {
        let requests = self.log.requests();
        requests.into_iter().map(|request| request.path).collect()
    }

    /// The seconds between one request and the next.
    pub fn pauses(&self) -> Vec<f64> {
        let pause = |pair: &[Request]| (pair[1].time - pair[0].time).as_secs_f64();
        self.log.requests().windows(2).map(pause).collect()
    }
}

impl Log {
    /// Gives the number of earlier requests for the path.
    fn add(&self, path: &str) -> usize {
        let mut requests = self.0.lock().unwrap();
        let before = requests.iter().filter(|own| own.path == path).count();
        requests.push(Request {
            path: path.to_owned(),
            time: Instant::now(),
        });
        before
    }

    fn requests(&self) -> Vec<Request> {
        self.0.lock().unwrap().clone()
    }
}

/// Reads the whole head, as closing a connection with unread input would reset it.
pub fn requested_path(stream: &TcpStream) -> Option<String> {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let path = head.first()?.split(' ').nth(1)?;
    Some(path.to_owned())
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
