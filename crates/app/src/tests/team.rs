//! A window that shares its memory through a real server.

use std::time::Instant;

use reibun_testing::cluster::{Cluster, PASSWORD};

use super::*;

const TEXT: &str = "Open the door slowly.\n\nClose the window.";

impl Window {
    fn join(&mut self, name: &str, address: &str) {
        self.command("team…");
        self.fill("Your name", name);
        self.fill("Address", &address.replace(&format!(":{PASSWORD}"), ""));
        self.fill("Password", PASSWORD);
        self.click("Join");
        assert_eq!(self.project().team().address().unwrap(), None);
        self.click("I agree to share them through 127.0.0.1");
        self.click("Join");
    }

    #[track_caller]
    fn wait_to_show(&mut self, text: &str) {
        let start = Instant::now();
        while self.0.query_all_by_label_contains(text).next().is_none() && start.elapsed().as_secs() < 30 {
            std::thread::sleep(Duration::from_millis(20));
            self.settle();
        }
        self.assert_shows(text);
    }
}

#[test]
fn a_colleagues_confirmation_serves_the_next_proposal_and_work_goes_on_offline() {
    let Some(server) = Cluster::start() else { return };
    let homes = [home(), home()];
    let [mut ana, mut ben] = homes.each_ref().map(|home| Window::small(home, "es", "a.txt", TEXT));
    for (window, name) in [(&mut ana, "Ana"), (&mut ben, "Ben")] {
        window.join(name, &server.address("writer"));
        window.wait_to_show("Team: synced");
    }
    ben.write("Abra");
    ana.go_to("Close");
    ana.press(NONE, Key::Escape);
    ana.write("Cierre la ventana.");
    ana.press(CTRL, Key::Enter);
    ben.wait_to_show("4 pairs in the memory");
    assert_eq!(ben.editor(), "Abra");

    server.kill();
    ben.press(CTRL, Key::Enter);
    ben.press(CTRL, Key::Num1);
    assert_eq!(ben.editor(), "Cierre la ventana.");
    ben.wait_to_show("Team: offline, 1 waiting");
    server.resume();
    ana.wait_to_show("5 pairs in the memory");
    assert_eq!(server.count("reibun_changes WHERE record LIKE '%ventana%Ana%'"), 1);

    ben.wait_to_show("Team: synced");
    ben.click("Team: synced");
    ben.click("Leave the team");
    assert!(ben.project().team().address().unwrap().is_none() && ben.0.query_by_label_contains("Team:").is_none());
}

#[test]
fn closing_does_not_wait_for_a_server_that_never_answers() {
    let (home, silent) = (home(), std::net::TcpListener::bind("127.0.0.1:0").unwrap());
    let mut window = Window::small(&home, "es", "a.txt", TEXT);
    window.join("Ana", &format!("postgresql://ana@{}/team", silent.local_addr().unwrap()));
    window.wait_to_show("Team: connecting, 4 waiting");
    let (_connection, start) = (silent.accept().unwrap(), Instant::now());
    drop(window);
    assert!(start.elapsed() < Duration::from_secs(5));
}
