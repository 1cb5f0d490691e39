#!/bin/sh
# Installs the named groups of system packages on Debian and its relatives. Elsewhere it names them.
set -eu

packages=""
for group in "$@"; do
    case $group in
    venv) packages="$packages python3-venv" ;;
    run) packages="$packages libegl1 libgl1 libexpat1" ;; # Skia, which drawings need, links against these
    judges) packages="$packages git ghostscript libtiff-tools librsvg2-bin mupdf-tools poppler-utils qpdf tesseract-ocr" ;;
    browser) packages="$packages chromium" ;;
    network) packages="$packages iproute2" ;; # for a cluster whose hosts are network namespaces
    fonts) packages="$packages fonts-hosny-amiri fonts-ipafont-mincho" ;; # Arabic and kanji
    *) echo "No such group of packages: $group" >&2 && exit 2 ;;
    esac
done

if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian. If what follows fails, install your system's equivalents of:$packages" >&2
    exit 0
fi

missing=""
for package in $packages; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

as_root=""
if [ "$(id -u)" -ne 0 ]; then
    command -v sudo >/dev/null || { echo "As root, run: apt-get install$missing" >&2 && exit 1; }
    as_root=sudo
fi
echo "Installing system packages:$missing" >&2
$as_root apt-get update -qq
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
