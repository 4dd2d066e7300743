use std::time::Duration;

use super::*;
use crate::Scope;

/// The failure where a server always answers so, and how often it was asked.
fn failure(protocol: Protocol, answer: Answer) -> (Failure, usize) {
    let server = Server::answering(move |_| answer.clone());
    (ask(&client(protocol, &server)).unwrap_err(), server.received().len())
}

#[test]
fn each_status_has_its_message_its_scope_and_its_number_of_tries() {
    use Protocol::{Chat, DeepL, LibreTranslate};
    use Scope::{Segment, Service};
    let error = |code, text: &str| Answer::raw(code, &format!(r#"{{"error": {text}}}"#));
    let no_language = Answer::raw(400, r#"{"message": "Value for 'target_lang' not supported."}"#);
    for (protocol, answer, words, scope, tries) in [
        (Chat, Answer::status(401), "does not accept the key", Service, 1),
        (DeepL, Answer::status(403), "does not accept the key", Service, 1),
        (DeepL, Answer::status(456), "quota is used up", Service, 1),
        (Chat, error(429, r#"{"code": "insufficient_quota"}"#), "quota is used up", Service, 1),
        (LibreTranslate, Answer::status(429), "too many requests", Service, 4),
        (DeepL, Answer::status(529), "too many requests", Service, 4),
        (Chat, error(503, r#"{"message": "Loading model"}"#), "It says: “Loading model”", Service, 4),
        (DeepL, Answer::raw(500, "<html>"), "a fault of its own (error 500)", Service, 4),
        (Chat, error(404, r#"{"message": "model not found"}"#), "no such address or model", Service, 1),
        (DeepL, no_language, "'target_lang' not supported", Service, 1),
        (DeepL, Answer::status(413), "no segment as long", Segment, 1),
        (Chat, error(400, r#"{"message": "exceeds the available context size"}"#), "no segment as long", Segment, 1),
        (LibreTranslate, error(400, r#""request (44) exceeds text limit (9)""#), "no segment as long", Segment, 1),
        (Chat, error(400, r#"{"code": "content_filter"}"#), "does not take this segment", Segment, 1),
        (Chat, Answer::hang_up(), "broke off the connection", Service, 4),
        (Chat, Answer::raw(200, "<html>Sign in</html>"), "cannot be read", Service, 1),
        (DeepL, Answer::raw(200, r#"{"translations": []}"#), "cannot be read", Service, 1),
        (LibreTranslate, Answer::raw(200, r#"{"translatedText": 7}"#), "cannot be read", Service, 1),
        (Chat, Answer::cut_off("Cierre la válvula antes de"), "cut off", Segment, 1),
        (Chat, Answer::cut_off("<think>The user"), "cut off", Segment, 2),
        (Chat, Answer::raw(200, r#"{"choices": [{"message": {"refusal": "No."}}]}"#), "declined", Segment, 1),
        (DeepL, Answer::translation(" "), "empty answer", Segment, 1),
        (LibreTranslate, Answer::translation(SOURCE), "untranslated", Segment, 1),
        (Chat, Answer::raw(200, &"x".repeat(5 << 20)), "far too long", Segment, 1),
    ] {
        let (failure, asked) = failure(protocol, answer);
        assert!(failure.message.contains(words) && failure.message.contains("127.0.0.1"), "{words}: {failure}");
        assert_eq!((failure.scope, asked), (scope, tries), "{failure}");
    }
}

#[test]
fn a_passing_fault_is_outlasted() {
    for protocol in Protocol::ALL {
        let server = server();
        server.script([Answer::status(500), Answer::status(429).header("Retry-After", "0"), Answer::hang_up()]);
        assert_eq!((ask(&client(protocol, &server)).unwrap().as_str(), server.received().len()), (TARGET, 4));
    }
}

#[test]
fn a_long_retry_after_is_told_and_stops_the_other_requests_too() {
    let busy = |value| Answer::status(429).header("Retry-After", value).header("Date", "Mon, 01 Jan 2024 10:00:00 GMT");
    for (value, words) in [("600", "10 minutes"), ("Mon, 01 Jan 2024 13:00:00 GMT", "3 hours"), ("1e300", "hours")] {
        let server = server();
        server.script([busy(value)]);
        let client = client(Protocol::Chat, &server);
        for failure in [ask(&client).unwrap_err(), ask(&client.clone()).unwrap_err()] {
            assert!(failure.scope == Scope::Service && failure.message.contains(words), "{failure}");
        }
        assert_eq!(server.received().len(), 1);
    }
    for value in ["Mon, 01 Jan 2024 09:00:00 GMT", "soon", "-5"] {
        let server = server();
        server.script([busy(value)]);
        assert_eq!(ask(&client(Protocol::Chat, &server)).unwrap(), TARGET);
    }
}

#[test]
fn a_wait_and_a_request_under_way_can_be_cancelled() {
    for answer in [Answer::status(429).header("Retry-After", "59"), Answer::silence()] {
        let (server, progress) = (server(), Progress::default());
        server.script([answer]);
        let client = client(Protocol::Chat, &server);
        let outcome = std::thread::scope(|scope| {
            let asking = scope.spawn(|| client.translate(&request("en>es", SOURCE), &progress));
            server.wait_for(1);
            progress.cancel();
            asking.join().unwrap()
        });
        assert_eq!(outcome.unwrap_err().scope, Scope::Cancelled);
        assert_eq!(client.models(&progress).unwrap_err().scope, Scope::Cancelled);
        assert_eq!(server.received().len(), 1);
    }
}

#[test]
fn a_silent_server_is_given_up_on_and_not_asked_again() {
    let server = Server::answering(|_| Answer::silence());
    let retry_policy = RetryPolicy { timeout: Duration::from_millis(200), ..RetryPolicy::BRIEF };
    let failure = ask(&client(Protocol::DeepL, &server).with_retry_policy(retry_policy)).unwrap_err();
    assert!(failure.scope == Scope::Service && failure.message.contains("did not answer within"), "{failure}");
    assert!(server.received().len() <= 1);
}

#[test]
fn a_redirect_is_not_followed() {
    let elsewhere = server();
    for status in [301, 302, 303, 307, 308] {
        let redirect = Answer::status(status).header("Location", &(elsewhere.url() + "/v1/chat/completions"));
        assert!(failure(Protocol::Chat, redirect).0.message.contains("points to another address"));
    }
    assert!(elsewhere.received().is_empty());
}

#[test]
fn no_message_and_no_draft_holds_the_key() {
    let telling = format!(r#"{{"error": {{"message": "Bad header 'Bearer {KEY}', or {}***"}}}}"#, &KEY[..9]);
    let answers = [200, 400, 401, 404, 500].map(|status| Answer::raw(status, &telling));
    for answer in answers.into_iter().chain([Answer::translation(&format!("Cierre la válvula con {KEY}."))]) {
        let (failure, _) = failure(Protocol::Chat, answer);
        assert!(!failure.message.contains(&KEY[..8]), "{failure}");
    }
    assert_eq!(format!("{:?}", Key::new(KEY)), "Some(Key(…))");
}

#[test]
fn a_missing_or_malformed_key_is_named_as_such() {
    let server = Server::answering(|_| Answer::status(401));
    let with = |key| ask(&Client::new(Service::new(Protocol::Chat, &server.url(), "").unwrap(), Key::new(key)));
    assert!(with(" ").unwrap_err().message.contains("needs a key"));
    assert!(with("abc\r\nHost: other").unwrap_err().message.contains("characters that no key has"));
    assert_eq!(server.received().len(), 1);
}

#[test]
fn an_endless_segment_is_not_sent() {
    let (outcome, server) = exchange(Protocol::DeepL, &request("en>es", &SOURCE.repeat(500)), TARGET);
    assert_eq!((outcome.unwrap_err().scope, server.received().len()), (Scope::Segment, 0));
}
