use std::io::{Read, Write};
use std::net::TcpStream;
use std::process::Stdio;
use std::thread::sleep;
use std::time::{Duration, SystemTime};

use crate::sandbox::{KITE, KITE_INDEX, Ran, Sandbox, assert_close, gzip, zip};
use crate::server::{Server, head, reply};

const OK: &str = "200 OK";

/// A sandbox whose registry has one network, Kite, with these paths on the server as its sources.
fn sandbox(server: &Server, paths: &[&str]) -> Sandbox {
    let source = |path: &&str| {
        let (path, member) = path
            .split_once('#')
            .map_or((*path, String::new()), |(path, member)| {
                (path, format!(", member = '{member}'"))
            });
        format!("{{ url = '{}/{path}'{member} }}", server.url)
    };
    let sources = paths.iter().map(source).collect::<Vec<_>>().join(", ");
    let network =
        "name = 'Kite'\nn = 5\nm = 5\nfingerprint = '80ba1c7d9fbc5225eed2a2e2'\ncomponent = 'all'";
    Sandbox::with(
        "registry.toml",
        format!("[[network]]\n{network}\nsources = [{sources}]"),
    )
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
    let _ = stream
        .write_all(&KITE.as_bytes()[..8])
        .and_then(|()| stream.read(&mut [0]));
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
    assert!(
        causes
            .iter()
            .chain(&["by-hand", "--mirror"])
            .all(|cause| summary.contains(cause)),
        "{summary}"
    );
    assert!(failing.files("cache/graphs", "bin").is_empty());

    failing.write("cache/by-hand/ring", KITE);
    gets_kite(&failing, "--offline");
    gets_kite(
        &sandbox(&server, &[bad.as_slice(), &["good"]].concat()),
        "--retries 0",
    );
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
    assert!(server.pauses()[1] >= 0.5 && server.pauses()[2] >= 1.0);
}

#[test]
fn retry_after_is_honoured_as_seconds_or_a_date_unless_it_is_too_long() {
    let server = Server::start(|path, before, stream| match (path, before) {
        ("/tomorrow", _) => reply(stream, "429 Slow down\r\nRetry-After: 86400", ""),
        (_, 0) => reply(
            stream,
            &format!(
                "503 Busy\r\nRetry-After: {}",
                httpdate::fmt_http_date(SystemTime::now() + Duration::from_secs(2))
            ),
            "",
        ),
        (_, 1) => reply(stream, "429 Slow down\r\nRetry-After: 2", ""),
        _ => reply(stream, OK, KITE),
    });
    gets_kite(&sandbox(&server, &["tomorrow", "soon"]), "").says("asks to wait 24 h");
    assert!(
        server.pauses()[1] >= 0.99 && server.pauses()[2] >= 2.0,
        "{:?}",
        server.pauses()
    );
}

#[test]
fn redirects_are_followed() {
    let server = Server::start(|path, _, stream| {
        if path == "/old" {
            reply(stream, "302 Found\r\nLocation: /new", "")
        } else {
            reply(stream, OK, KITE)
        }
    });
    gets_kite(&sandbox(&server, &["old"]), "");
    assert_eq!(server.paths(), ["/old", "/new"]);
}

#[test]
fn the_proxy_settings_are_followed() {
    let (origin, proxy) = (good_server(), good_server());
    let fetch = |exempt: &str| {
        Ran::from(
            sandbox(&origin, &["kite"])
                .command("index kite")
                .env("http_proxy", &proxy.url)
                .env("no_proxy", exempt)
                .output()
                .unwrap(),
        )
    };
    fetch("").exits(0);
    assert_eq!(
        (proxy.paths(), origin.paths().len()),
        (vec![format!("{}/kite", origin.url)], 0)
    );
    fetch("127.0.0.1").exits(0);
    assert_eq!((proxy.paths().len(), origin.paths().len()), (1, 1));
}

#[test]
fn a_stall_times_out_but_a_slow_transfer_does_not() {
    let server = Server::start(|path, _, stream| {
        if path == "/stalls" {
            return stall(stream);
        }
        head(stream, OK, KITE.len());
        for byte in KITE.bytes() {
            sleep(Duration::from_millis(150));
            stream.write_all(&[byte]).unwrap();
        }
    });
    gets_kite(
        &sandbox(&server, &["stalls", "slow"]),
        "--timeout 2 --retries 0",
    )
    .says("nothing came for 2.0 s");
}

#[test]
fn a_kill_during_the_transfer_leaves_the_cache_clean() {
    let server = Server::start(|_, before, stream| {
        if before == 0 {
            stall(stream)
        } else {
            reply(stream, OK, KITE)
        }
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
    child.kill().and_then(|()| child.wait()).unwrap();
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
        Ran::from(
            sandbox
                .program("sh")
                .args(["-c", &script, env!("CARGO_BIN_EXE_forestcut")])
                .output()
                .unwrap(),
        )
    };
    with_no_room("datasets fetch").exits(1).says("free space");
    with_no_room("index kite").exits(0).says("not cached");
    assert_eq!(
        std::fs::read_dir(sandbox.path("cache/graphs"))
            .unwrap()
            .count(),
        sandbox.files("cache/graphs", "lock").len()
    );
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
    std::thread::scope(|scope| (0..2).for_each(|_| drop(scope.spawn(|| gets_kite(&sandbox, "")))));
    assert_eq!(server.paths().len(), 1);
}

#[test]
fn a_member_s_name_never_becomes_a_path() {
    let server = Server::start(|_, _, stream| {
        reply(
            stream,
            OK,
            zip(&[("../../kite.edges", KITE), ("../other.edges", "1 2\n")]),
        )
    });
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
    let mirror = Server::start(|path, _, stream| {
        if path == "/data/out.kite" {
            reply(stream, OK, KITE)
        } else {
            reply(stream, "404 Not Found", "")
        }
    });
    gets_kite(
        &sandbox(&origin, &["kite.zip#kite/out.kite"]),
        &format!("--mirror {}/data/", mirror.url),
    );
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
