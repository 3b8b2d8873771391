//! Fetching networks, from servers on loopback.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Stdio;
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use crate::sandbox::{KITE, KITE_INDEX, Ran, Sandbox, assert_close, assert_holds, gzip, zip};
use crate::server::{Server, head, reply, requested_path};

const OK: &str = "200 OK";

const NETWORK: &str = "
[[network]]
name = 'Kite'
n = 5
m = 5
fingerprint = '80ba1c7d9fbc5225eed2a2e2'
component = 'all'";

/// A sandbox whose registry has one network, Kite, with these paths on the server as its sources.
/// An archive's member follows a `#`.
fn sandbox(server: &Server, paths: &[&str]) -> Sandbox {
    let url = &server.url;
    let mut sources = Vec::new();
    for path in paths {
        sources.push(match path.split_once('#') {
            Some((path, member)) => format!("{{ url = '{url}/{path}', member = '{member}' }}"),
            None => format!("{{ url = '{url}/{path}' }}"),
        });
    }
    let registry = format!("{NETWORK}\nsources = [{}]", sources.join(", "));
    Sandbox::with("registry.toml", registry)
}

fn good_server() -> Server {
    Server::start(|_, _, stream| reply(stream, OK, KITE))
}

#[track_caller]
fn gets_kite(sandbox: &Sandbox, flags: &str) -> Ran {
    let ran = sandbox.run(&format!("index kite {flags}")).exits(0);
    assert_close(&ran.rows()[0]["forest_index"], KITE_INDEX);
    ran
}

/// Sends the first rows, and then nothing until the client leaves.
fn stall(stream: &mut TcpStream) {
    head(stream, OK, KITE.len());
    let _ = stream.write_all(&KITE.as_bytes()[..8]);
    let _ = stream.read(&mut [0]);
}

#[test]
fn a_network_is_downloaded_once_and_then_comes_from_the_cache() {
    let server = Server::start(|_, _, stream| reply(stream, OK, gzip(KITE.as_bytes())));
    let sandbox = sandbox(&server, &["kite.txt.gz"]);
    gets_kite(&sandbox, "");
    gets_kite(&sandbox, "").says("from the cache");
    sandbox
        .run("datasets list")
        .exits(0)
        .prints("Kite,5,5,all,cached");
    assert_eq!(server.paths(), ["/kite.txt.gz"]);
}

#[test]
fn bad_sources_are_passed_over_in_order_and_each_cause_is_listed() {
    let server = Server::start(|path, _, stream| match path {
        "/missing" => reply(stream, "404 Not Found", ""),
        "/page" => reply(stream, OK, "<html>Please log in</html>"),
        "/smaller" => reply(stream, OK, "1 2\n2 3\n"),
        "/ring" => reply(stream, OK, "1 2\n2 3\n3 4\n4 5\n5 1\n"),
        "/cut" => head(stream, OK, 100),
        _ => reply(stream, OK, KITE),
    });
    let bad = ["missing", "page", "smaller", "ring", "cut"];
    let failing = sandbox(&server, &bad);
    let ran = failing.run("datasets fetch --retries 0").exits(1);
    let causes = [
        "/missing: HTTP 404",
        "/page: this is a web page",
        "/smaller: another graph: 3 nodes",
        "/ring: another graph of the same size",
        "/cut: the transfer broke off",
    ];
    let summary = ran.err.split("is unavailable").nth(1).unwrap();
    for words in causes.into_iter().chain(["by-hand", "--mirror"]) {
        assert_holds(summary, words);
    }
    assert!(failing.files("cache/graphs", "bin").is_empty());

    failing.write("cache/by-hand/ring", KITE);
    gets_kite(&failing, "--offline");
    let good_at_last = [bad.as_slice(), &["good"]].concat();
    gets_kite(&sandbox(&server, &good_at_last), "--retries 0");
    assert_eq!(
        server.paths()[5..],
        ["/missing", "/page", "/smaller", "/ring", "/cut", "/good"]
    );
}

#[test]
fn passing_failures_are_retried_with_growing_pauses_and_lasting_ones_are_not() {
    let server = Server::start(|path, before, stream| match (path, before) {
        ("/gone", _) => reply(stream, "410 Gone", ""),
        (_, 0) => reply(stream, "503 Busy", ""),
        (_, 1) => head(stream, OK, 100),
        _ => reply(stream, OK, KITE),
    });
    gets_kite(&sandbox(&server, &["gone", "flaky"]), "");
    assert_eq!(server.paths(), ["/gone", "/flaky", "/flaky", "/flaky"]);
    let pauses = server.pauses();
    assert!(pauses[1] >= 0.5 && pauses[2] >= 1.0, "{pauses:?}");
}

#[test]
fn retry_after_is_honoured_as_seconds_or_a_date_unless_it_is_too_long() {
    let server = Server::start(|path, before, stream| match (path, before) {
        ("/tomorrow", _) => reply(stream, "429 Slow down\r\nRetry-After: 86400", ""),
        (_, 0) => {
            let date = httpdate::fmt_http_date(SystemTime::now() + Duration::from_secs(2));
            reply(stream, &format!("503 Busy\r\nRetry-After: {date}"), "");
        }
        (_, 1) => reply(stream, "429 Slow down\r\nRetry-After: 2", ""),
        _ => reply(stream, OK, KITE),
    });
    gets_kite(&sandbox(&server, &["tomorrow", "soon"]), "").says("asks to wait 24 h");
    let pauses = server.pauses();
    // A date has whole seconds, so the first wait may be a second short.
    assert!(pauses[1] >= 0.99 && pauses[2] >= 2.0, "{pauses:?}");
}

#[test]
fn redirects_are_followed() {
    let server = Server::start(|path, _, stream| match path {
        "/old" => reply(stream, "302 Found\r\nLocation: /new", ""),
        _ => reply(stream, OK, KITE),
    });
    gets_kite(&sandbox(&server, &["old"]), "");
    assert_eq!(server.paths(), ["/old", "/new"]);
}

#[test]
fn the_proxy_settings_are_followed() {
    let origin = good_server();
    let proxy = good_server();
    let fetch = |exempt: &str| {
        let sandbox = sandbox(&origin, &["kite"]);
        let mut command = sandbox.command("index kite");
        command
            .env("http_proxy", &proxy.url)
            .env("no_proxy", exempt);
        Ran::of(&mut command).exits(0);
    };
    fetch("");
    assert_eq!(proxy.paths(), [format!("{}/kite", origin.url)]);
    assert!(origin.paths().is_empty());
    fetch("127.0.0.1");
    assert_eq!(proxy.paths().len(), 1);
    assert_eq!(origin.paths().len(), 1);
}

#[test]
fn a_socks_proxy_is_used() {
    let origin = good_server();
    let proxy = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("socks5://{}", proxy.local_addr().unwrap());
    // RFC 1928: a greeting, and a request to connect to an IPv4 address. Then it plays the origin.
    std::thread::spawn(move || {
        let (mut stream, _) = proxy.accept().unwrap();
        stream.read_exact(&mut [0; 3]).unwrap();
        stream.write_all(&[5, 0]).unwrap();
        stream.read_exact(&mut [0; 10]).unwrap();
        stream.write_all(&[5, 0, 0, 1, 0, 0, 0, 0, 0, 0]).unwrap();
        requested_path(&stream).unwrap();
        reply(&mut stream, OK, KITE);
    });
    let sandbox = sandbox(&origin, &["kite"]);
    Ran::of(sandbox.command("index kite").env("ALL_PROXY", address)).exits(0);
    assert!(origin.paths().is_empty());
}

#[test]
fn a_silent_host_is_tried_last_and_once_for_the_rest_of_the_run() {
    let silent = Server::start(|_, _, stream| drop(stream.read(&mut [0])));
    let other = Server::start(|path, _, stream| match path {
        "/c" => reply(stream, "404 Not Found", ""),
        _ => reply(stream, OK, KITE),
    });
    let network = |name: &str| {
        let sources =
            [&silent, &other].map(|server| format!("{{ url = '{}/{name}' }}", server.url));
        format!(
            "{}\nsources = [{}]",
            NETWORK.replace("Kite", name),
            sources.join(", ")
        )
    };
    let sandbox = Sandbox::with("registry.toml", ["a", "b", "c"].map(network).concat());
    let ran = sandbox.run("datasets fetch --timeout 2 --retries 1");
    ran.exits(1).says("2 verified, 1 failed");
    assert_eq!(silent.paths(), ["/a", "/a", "/c"]);
    assert_eq!(other.paths(), ["/a", "/b", "/c"]);
}

#[test]
fn a_stall_times_out_but_a_slow_transfer_does_not() {
    let server = Server::start(|path, _, stream| match path {
        "/silent" => drop(stream.read(&mut [0])),
        "/stalls" => stall(stream),
        _ => {
            head(stream, OK, KITE.len());
            for byte in KITE.bytes() {
                sleep(Duration::from_millis(150));
                stream.write_all(&[byte]).unwrap();
            }
        }
    });
    let sandbox = sandbox(&server, &["silent", "stalls", "slow"]);
    gets_kite(&sandbox, "--timeout 2 --retries 0")
        .says("/silent: nothing came for 2.0 s (--timeout)")
        .says("/stalls: the transfer broke off: nothing came for 2.0 s (--timeout)");
}

#[test]
fn a_kill_during_the_transfer_leaves_the_cache_clean() {
    let server = Server::start(|_, before, stream| match before {
        0 => stall(stream),
        _ => reply(stream, OK, KITE),
    });
    let sandbox = sandbox(&server, &["kite"]);
    let mut child = sandbox
        .command("datasets fetch")
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while server.paths().is_empty() && child.try_wait().unwrap().is_none() {
        sleep(Duration::from_millis(10));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(sandbox.files("cache/graphs", "bin").is_empty());
    gets_kite(&sandbox, "");
}

#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_cache_clean() {
    let sandbox = sandbox(&good_server(), &["kite"]);
    let with_no_room = |arguments: &str| {
        let script =
            format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" --registry registry.toml {arguments}");
        let mut shell = sandbox.program("sh");
        Ran::of(shell.args(["-c", &script, env!("CARGO_BIN_EXE_forestcut")]))
    };
    with_no_room("datasets fetch").exits(1).says("free space");
    with_no_room("index kite").exits(0).says("not cached");
    let left = std::fs::read_dir(sandbox.path("cache/graphs")).unwrap();
    assert_eq!(left.count(), sandbox.files("cache/graphs", "lock").len());
    gets_kite(&sandbox, "").says("downloading");
}

#[test]
fn a_damaged_cache_entry_is_noticed_and_fetched_again() {
    let server = good_server();
    let sandbox = sandbox(&server, &["kite"]);
    gets_kite(&sandbox, "");
    let entry = sandbox.files("cache/graphs", "bin").remove(0);
    let mut bytes = std::fs::read(&entry).unwrap();
    // The last label, which neither the size nor the fingerprint covers.
    let label = bytes.len() - 5 * 8 - 8;
    bytes[label] ^= 8;
    std::fs::write(&entry, bytes).unwrap();
    sandbox.run("datasets verify").exits(1).says("damaged");
    gets_kite(&sandbox, "").says("damaged");
    sandbox.run("datasets verify").exits(0);
    assert_eq!(server.paths().len(), 2);
}

#[test]
fn two_processes_can_fetch_one_network_at_once() {
    let server = Server::start(|_, _, stream| {
        sleep(Duration::from_millis(400));
        reply(stream, OK, KITE);
    });
    let sandbox = sandbox(&server, &["kite"]);
    std::thread::scope(|scope| {
        scope.spawn(|| gets_kite(&sandbox, ""));
        scope.spawn(|| gets_kite(&sandbox, ""));
    });
    assert_eq!(server.paths().len(), 1);
}

#[test]
fn a_member_s_name_never_becomes_a_path() {
    let archive = zip(&[("../../kite.edges", KITE), ("../other.edges", "1 2\n")]);
    let server = Server::start(move |_, _, stream| reply(stream, OK, &archive));
    let sandbox = sandbox(&server, &["kite.zip#kite.edges"]);
    gets_kite(&sandbox, "--cache a/b/cache");
    for folder in [".", "a", "a/b", "a/b/cache", "a/b/cache/graphs"] {
        assert!(sandbox.files(folder, "edges").is_empty());
    }
}

#[test]
fn a_mirror_comes_first_and_may_hold_the_archive_or_its_member() {
    let origin = good_server();
    for (name, content) in [
        ("kite.zip", zip(&[("kite/out.kite", KITE)])),
        ("out.kite", KITE.into()),
        ("kite/out.kite", KITE.into()),
    ] {
        let sandbox = sandbox(&origin, &["kite.zip#kite/out.kite"]);
        sandbox.write(&format!("mirror/{name}"), content);
        gets_kite(&sandbox, "--mirror mirror");
    }
    let mirror = Server::start(|path, _, stream| match path {
        "/data/out.kite" => reply(stream, OK, KITE),
        _ => reply(stream, "404 Not Found", ""),
    });
    let sandbox = sandbox(&origin, &["kite.zip#kite/out.kite"]);
    gets_kite(&sandbox, &format!("--mirror {}/data/", mirror.url));
    assert!(origin.paths().is_empty());
}

#[test]
fn offline_and_dry_runs_ask_no_server() {
    let server = good_server();
    let sandbox = sandbox(&server, &["kite"]);
    sandbox
        .run(&format!("index kite --offline --mirror {}", server.url))
        .exits(1)
        .says("not tried (--offline)");
    sandbox.write(
        "a.toml",
        "[[experiment]]\ndatasets = 'kite'\nstrategies = 'greedy'\nk = 1",
    );
    sandbox
        .run("run a.toml --dry-run")
        .exits(0)
        .prints(&format!("would be downloaded from {}/kite", server.url));
    assert!(server.paths().is_empty());
}
