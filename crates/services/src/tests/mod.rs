//! The services against servers on loopback.

mod consent;
mod failures;
mod judging;
mod protocols;
mod tags;

use reibun_testing::language;
use reibun_testing::mock::{Answer, Server};
use reibun_text::progress::Progress;

use super::{Client, Failure, Key, Protocol, Request, RetryPolicy, Service};

const SOURCE: &str = "Close the valve before you clean the filter.";
const TARGET: &str = "Cierre la válvula antes de limpiar el filtro.";
const KEY: &str = "sk-4f9c2d71e8b35a60";

fn request(languages: &str, source: &str) -> Request {
    let (from, to) = languages.split_once('>').unwrap();
    Request::new(source, [&language(from), &language(to)])
}

fn server() -> Server {
    Server::translating(|_| TARGET.into())
}

fn client(protocol: Protocol, server: &Server) -> Client {
    Client::new(Service::new(protocol, &server.url(), "small").unwrap(), Key::new(KEY))
        .with_retry_policy(RetryPolicy::BRIEF)
}

fn ask(client: &Client) -> Result<String, Failure> {
    client.translate(&request("en>es", SOURCE), &Progress::default())
}

/// What becomes of an answer, and the server that gave it.
fn exchange(protocol: Protocol, request: &Request, answer: &str) -> (Result<String, Failure>, Server) {
    let server = server();
    server.script([Answer::translation(answer)]);
    (client(protocol, &server).translate(request, &Progress::default()), server)
}
