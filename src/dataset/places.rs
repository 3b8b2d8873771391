//! The places where a network may be, in the order in which they are tried.

use std::fmt::{self, Display};
use std::path::{self, Path, PathBuf};

use super::download::without_secrets;
use super::registry::{Network, Source};
use crate::formats::archive::base_name;

/// Where the file of one source may be.
pub struct Place<'a> {
    pub address: Address,
    pub source: &'a Source,
}

#[derive(Debug, PartialEq)]
pub enum Address {
    /// It exists.
    File(PathBuf),
    Mirror(String),
    Publisher(String),
}

impl Address {
    /// The address as the cache and the results name it: without any path of this machine.
    pub fn provenance(&self) -> String {
        let shown = self.to_string();
        match self {
            Self::Publisher(_) => shown,
            Self::File(_) | Self::Mirror(_) => format!("mirror: {}", base_name(&shown)),
        }
    }
}

impl Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(f),
            Self::Mirror(url) | Self::Publisher(url) => f.write_str(&without_secrets(url)),
        }
    }
}

pub fn is_url(text: &str) -> bool {
    let text = text.to_lowercase();
    text.starts_with("http://") || text.starts_with("https://")
}

/// Files on disk, a mirror's before those put there by hand; then a mirror on the web; then the
/// publishers.
pub fn places<'a>(network: &'a Network, mirror: Option<&str>, by_hand: &Path) -> Vec<Place<'a>> {
    let mut places = Vec::new();
    if let Some(folder) = mirror.filter(|mirror| !is_url(mirror)) {
        places.extend(in_folder(network, Path::new(folder)));
    }
    places.extend(in_folder(network, by_hand));
    if let Some(url) = mirror.filter(|mirror| is_url(mirror)) {
        places.extend(at_mirror(network, url.trim_end_matches('/')));
    }
    for source in &network.sources {
        let address = Address::Publisher(source.url.clone());
        places.push(Place { address, source });
    }
    places
}

fn in_folder<'a>(network: &'a Network, folder: &Path) -> Vec<Place<'a>> {
    let mut places = Vec::new();
    let mut look_for = |name: &str, source| {
        let path = folder.join(name);
        if path.is_file() {
            let address = Address::File(path);
            places.push(Place { address, source });
        }
    };
    for source in &network.sources {
        for name in source.file_names() {
            look_for(name, source);
        }
    }
    // KONECT's archives unpack into a folder of their own.
    for source in &network.sources {
        if let Some(member) = source.member.as_deref().filter(|member| is_nested(member)) {
            look_for(member, source);
        }
    }
    places
}

fn at_mirror<'a>(network: &'a Network, url: &str) -> Vec<Place<'a>> {
    let mut places = Vec::new();
    for source in &network.sources {
        for name in source.file_names() {
            let address = Address::Mirror(format!("{url}/{name}"));
            places.push(Place { address, source });
        }
    }
    places
}

/// A member's name that is a plain relative path with a folder in it.
fn is_nested(member: &str) -> bool {
    let mut parts = Path::new(member).components();
    member.contains('/') && parts.all(|part| matches!(part, path::Component::Normal(_)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dataset::files::write_atomically;
    use crate::dataset::samples::kite;
    use Address::{File, Mirror, Publisher};

    const FIRST: &str = "https://one.example/kite.zip";
    const SECOND: &str = "https://two.example/kite.txt";

    fn addresses(mirror: &str, by_hand: &Path) -> Vec<Address> {
        let source = |url: &str, member: Option<&str>| Source {
            url: url.into(),
            member: member.map(str::to_owned),
        };
        let network = Network {
            sources: vec![source(FIRST, Some("kite/out.kite")), source(SECOND, None)],
            ..kite()
        };
        let places = places(&network, Some(mirror), by_hand);
        places.into_iter().map(|place| place.address).collect()
    }

    #[test]
    fn files_that_exist_come_first_and_publishers_last() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        for name in ["mirror/kite/out.kite", "mirror/kite.txt", "hand/kite.zip"] {
            write_atomically(&path(name), b"").unwrap();
        }
        assert_eq!(
            addresses(path("mirror").to_str().unwrap(), &path("hand")),
            [
                File(path("mirror/kite.txt")),
                File(path("mirror/kite/out.kite")),
                File(path("hand/kite.zip")),
                Publisher(FIRST.into()),
                Publisher(SECOND.into()),
            ]
        );
        assert_eq!(
            addresses("HTTP://near.example/data/", &path("hand")),
            [
                File(path("hand/kite.zip")),
                Mirror("HTTP://near.example/data/kite.zip".into()),
                Mirror("HTTP://near.example/data/out.kite".into()),
                Mirror("HTTP://near.example/data/kite.txt".into()),
                Publisher(FIRST.into()),
                Publisher(SECOND.into()),
            ]
        );
    }

    #[test]
    fn a_member_cannot_lead_out_of_the_folder() {
        assert!(is_nested("kite/out.kite"));
        for member in ["out.kite", "../out.kite", "/kite/out.kite", "a/../../b"] {
            assert!(!is_nested(member), "{member}");
        }
    }

    #[test]
    fn provenance_names_a_publisher_but_no_folder_or_mirror() {
        assert_eq!(Publisher(format!("{FIRST}?key=1")).provenance(), FIRST);
        assert_eq!(Mirror(FIRST.into()).provenance(), "mirror: kite.zip");
        assert_eq!(File("a/b/kite.zip".into()).provenance(), "mirror: kite.zip");
    }
}
