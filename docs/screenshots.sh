#!/usr/bin/env bash
# Makes the pictures in docs/images from the Japanese sample; REIBUN may name the program. On Debian it needs:
#   xvfb xauth xdotool imagemagick fonts-ipaexfont-gothic hunspell-en-us libgl1 libglx-mesa0 libgl1-mesa-dri
#   libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0 libfontconfig1
set -euo pipefail
cd "$(dirname "$0")/.."
if [ -z "${IN_XVFB:-}" ]; then
    [ -n "${REIBUN:-}" ] || cargo build --release
    IN_XVFB=1 exec xvfb-run --auto-servernum --server-args="-screen 0 1280x720x24 -noreset" bash docs/screenshots.sh
fi

XDG_DATA_HOME=$(mktemp -d)
export XDG_DATA_HOME
program=$(realpath "${REIBUN:-${CARGO_TARGET_DIR:-target}/release/reibun}")
mkdir -p docs/images "$XDG_DATA_HOME/reibun"
touch "$XDG_DATA_HOME/reibun/registration-offered"
(cd "$XDG_DATA_HOME" && exec "$program") &
trap 'kill $!; rm -r "$XDG_DATA_HOME"' EXIT
window=$(xdotool search --sync --name "dishwasher")
xdotool windowmove "$window" 0 0 windowsize "$window" 1280 720 windowfocus "$window" mousemove 600 10
sleep 4

press() { for keys in "$@"; do xdotool key "$keys"; sleep 0.4; done; }
write() { xdotool type --delay 40 "$1"; sleep 0.4; }
run() { press ctrl+p; write "$1"; press Return; }
shoot() { sleep 1; import -window root -depth 8 "docs/images/$1.png"; }

click() { xdotool mousemove "$1" "$2" click 1; sleep 0.6; }

run "close project"
press ctrl+o
write "$(echo "$XDG_DATA_HOME"/reibun/*/*/dishwasher.reibun)"
press Return
sleep 3
run "light theme"
for _ in 1 2 3 4 5; do press ctrl+1 ctrl+Return; done
shoot window

run "dark theme"
write "Never take out the"
press ctrl+k
write "filter"
press Escape
shoot typing

run "light theme"
run "analyse the job"
shoot analysis
press Escape

press shift+Tab F4
sleep 1
click 370 82
shoot alignment

run "dictionary and rules"
click 250 83
click 200 150
shoot rules

run cognates
press Return
sleep 1
click 100 190
shoot cognates

cut -f1 samples/ja-en/manual-v1.tsv >"$XDG_DATA_HOME/old.txt"
cut -f2 samples/ja-en/manual-v1.tsv | sed '3d;9{N;s/\n/ /}' >"$XDG_DATA_HOME/old.en.txt"
run "pair a document"
click 600 255
write old.txt
click 600 318
write old.en.txt
press Return
sleep 1
shoot pairing

run "close project"
cp -r samples/en-es "$XDG_DATA_HOME"
"$program" import "$XDG_DATA_HOME/en-es/dehumidifier.reibun" samples/en-es/drafts.tsv --as drafts
press ctrl+o
write en-es/dehumidifier.reibun
press Return
sleep 4
click 604 47 # Declines an installed dictionary, if one is offered.
press ctrl+g
write 23
press Return
press ctrl+d
shoot draft

run "drafts from a service"
shoot service
