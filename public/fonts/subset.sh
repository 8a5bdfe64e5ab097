#!/bin/sh
# Rebuilds the fonts in this folder. Needs npm and `pip install fonttools brotli`.
set -eu
out=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
npm install --silent --prefix . @fontsource-variable/atkinson-hyperlegible-next@5.3.0 \
  @fontsource-variable/stix-two-text@5.3.0 @fontsource/stix-two-math
sans=node_modules/@fontsource-variable/atkinson-hyperlegible-next
serif=node_modules/@fontsource-variable/stix-two-text
math=node_modules/@fontsource/stix-two-math

# Latin-1 and punctuation, less the negation sign: it comes with the other operators.
latin=20-7E,A0-AB,AD-FF,152,153,2013,2014,2018,2019,201C,201D,2022,2026,2039,203A,2212
symbols=AC,391-3A9,3B1-3C9,3D5,2032,2190-2195,21A6,21B5,21D2,21D4,21E7,2200,2203,2205,2208,2209,221E
symbols=$symbols,2227-222A,2248,2260-2262,2264,2265,2282,2286,2295,22A2,22A4,22A5,22A8,22AD,22EE,22EF
symbols=$symbols,25A0,25A1,25B3,25B7,25C1,25C6,25C7,25CB,25CF,2713,27E6-27E9

subset() { pyftsubset "$1" --unicodes="$2" --layout-features="$3" --no-hinting --drop-tables+=MATH --flavor=woff2 --output-file="$out/$4"; }
text() { fonttools varLib.instancer -q "$1" "wght=$2" -o instance.ttf && subset instance.ttf $latin "$3" "$4"; }

text $sans/files/*-latin-wght-normal.woff2 400:700 kern,tnum sans.woff2
text $serif/files/*-latin-wght-normal.woff2 500 '' serif.woff2
text $serif/files/*-latin-wght-normal.woff2 700 kern serif-bold.woff2
text $serif/files/*-latin-wght-italic.woff2 500 '' serif-italic.woff2
subset $math/files/*-400-normal.woff2 $symbols '' symbols.woff2
cp $sans/LICENSE "$out/LICENSE-Atkinson-Hyperlegible-Next.txt"
cp $serif/LICENSE "$out/LICENSE-STIX-Two.txt"
