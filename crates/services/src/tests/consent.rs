use std::fs;

use super::*;
use crate::{Consents, Kept, Keys, PRESETS};

/// Nothing here makes a client, so no address is ever reached.
fn at(url: &str) -> Service {
    Service::new(Protocol::Chat, url, "small").unwrap()
}

#[test]
fn consent_holds_for_one_path_and_one_identity() {
    let folder = tempfile::tempdir().unwrap();
    let [own, copy] = ["own.reibun", "copy.reibun"].map(|name| folder.path().join(name));
    fs::write(&own, "").unwrap();
    fs::copy(&own, &copy).unwrap();
    let (consents, service) = (Consents::new(&folder.path().join("home")), at("https://mt.invalid/v1"));
    assert_eq!(consents.get(&own, "one").unwrap(), None);
    consents.grant(&own, "one", &service).unwrap();
    assert_eq!(consents.get(&folder.path().join("home/../own.reibun"), "one").unwrap().as_ref(), Some(&service));
    for (project, identity) in [(&copy, "one"), (&own, "two"), (&own, "")] {
        assert_eq!(consents.get(project, identity).unwrap(), None);
    }
    assert_eq!(Consents::new(&folder.path().join("other")).get(&own, "one").unwrap(), None);
    assert!(consents.grant(&copy, "", &service).is_err());
    assert_eq!([consents.revoke(&own).unwrap(), consents.revoke(&own).unwrap()], [Some(service), None]);
    assert_eq!(consents.get(&own, "one").unwrap(), None);
}

#[test]
fn a_damaged_record_gives_no_consent_and_can_be_replaced() {
    let folder = tempfile::tempdir().unwrap();
    let (project, consents) = (folder.path().join("p.reibun"), Consents::new(folder.path()));
    fs::write(&project, "").unwrap();
    consents.grant(&project, "one", &at("https://mt.invalid")).unwrap();
    let record = fs::read_dir(folder.path().join("services")).unwrap().next().unwrap().unwrap().path();
    fs::write(record, "{").unwrap();
    assert!(consents.get(&project, "one").unwrap_err().to_string().contains("Connect the project again"));
    consents.grant(&project, "one", &at("https://new.invalid")).unwrap();
    assert_eq!(consents.get(&project, "one").unwrap().unwrap().host(), "new.invalid");
}

#[test]
fn a_key_is_bound_to_scheme_host_and_port() {
    let keys = Keys::in_memory();
    assert_eq!(keys.set(&at("https://mt.invalid/v1"), Key::new(KEY).unwrap()), Kept::UntilClosed);
    let has_key = |url| keys.clone().get(&at(url)).is_some();
    assert!(has_key("HTTPS://MT.invalid:443/other"));
    assert_eq!(["http://mt.invalid/v1", "https://mt.invalid:8443", "https://a.mt.invalid"].map(has_key), [false; 3]);
    keys.forget(&at("https://mt.invalid"));
    assert!(!has_key("https://mt.invalid/v1"));
}

#[test]
fn a_bad_address_is_refused_and_not_repeated() {
    for url in [
        "https://me:secret@mt.invalid",
        "https://mt.invalid/v1?key=secret",
        "secret",
        "",
        "ftp://mt.invalid/secret",
        "http://mt.invalid:99999",
        "http://:80",
        "http://mt .invalid",
    ] {
        assert!(!Service::new(Protocol::Chat, url, "").unwrap_err().to_string().contains("secret"), "{url}");
    }
}

#[test]
fn the_statement_says_whether_text_leaves_the_computer() {
    for url in ["http://localhost:9", "http://127.0.0.2", "http://[::1]:9/v1"] {
        assert!(!at(url).leaves_machine() && at(url).statement().contains("stays here"), "{url}");
    }
    for url in ["http://localhost.invalid", "http://127.0.0.1.invalid", "http://192.0.2.1"] {
        assert!(at(url).leaves_machine() && at(url).statement().contains("unencrypted"), "{url}");
    }
    let hosted = Service::new(Protocol::LibreTranslate, "https://mt.invalid", "").unwrap();
    assert_eq!(hosted.statement(), "Each segment is sent to mt.invalid. The text leaves this computer.");
}

#[test]
fn a_preset_needs_a_key_where_it_is_hosted() {
    for preset in PRESETS {
        let service = Service::new(preset.protocol, preset.url, "").unwrap();
        assert_eq!((service.url(), service.leaves_machine()), (preset.url, preset.needs_key));
    }
}
