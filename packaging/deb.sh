#!/usr/bin/env bash
# Builds target/reibun_VERSION_ARCH.deb. It needs Debian's dpkg-dev. DEBFULLNAME and DEBEMAIL name the maintainer.
set -euo pipefail
cd "$(dirname "$0")/.."
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
cargo build --release --locked

umask 022
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
root=$work/root
install -D --strip "$target/release/reibun" "$root/usr/bin/reibun"
"$root/usr/bin/reibun" package-files "$root/usr/share"
gzip -9n "$root"/usr/share/man/man1/*.1
mkdir -p "$root/usr/share/doc/reibun" "$root/DEBIAN" "$work/debian"
cp -r README.md docs "$root/usr/share/doc/reibun"
rm "$root/usr/share/doc/reibun/docs/screenshots.sh"
cat assets/CREDITS.txt LICENSE-MIT assets/{ipadic,jieba}/NOTICE >"$root/usr/share/doc/reibun/copyright"

touch "$work/debian/control"
linked=$(cd "$work" && dpkg-shlibdeps -O root/usr/bin/reibun | sed 's/^shlibs:Depends=//')
# The window loads these when it opens, so no tool can find them in the binary.
loaded="libgl1, libegl1, libx11-6, libx11-xcb1, libxcursor1, libxi6, libxkbcommon0, libxkbcommon-x11-0, libfontconfig1"
# The window offers any FreeDict package of a project's languages. These are for the languages that have a parser.
freedict=$(printf 'dict-freedict-eng-%s | ' deu fra hun ita jpn nld por rus)dict-freedict-eng-spa
version=$("$root/usr/bin/reibun" --version | cut -d' ' -f2)
architecture=$(dpkg --print-architecture)
cat >"$root/DEBIAN/control" <<EOF
Package: reibun
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The Reibun project}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk "$root" | cut -f1)
Depends: $linked, $loaded, shared-mime-info
Recommends: fonts-noto-cjk | fonts-ipaexfont-gothic, xdg-desktop-portal-gtk | xdg-desktop-portal-backend | zenity, zenity | kdialog | x11-utils, desktop-file-utils, libwayland-client0, libwayland-egl1
Suggests: hunspell-dictionary, edict, $freedict
Section: text
Priority: optional
Description: translation memory that builds new translations from old ones
 Reibun builds a new translation from pieces of old ones, or checks a
 machine's draft against them. It shows where every word came from, and learns
 from each correction at once. It works offline too.
EOF
dpkg-deb --root-owner-group -Zgzip --build "$root" "$target/reibun_${version}_$architecture.deb"
