#!/bin/sh
# Rebuilds the fonts in this folder. Needs npm and `pip install fonttools brotli`.
set -eu
out=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
npm install --silent --prefix . @fontsource-variable/atkinson-hyperlegible-next@5.3.0 \
  @fontsource-variable/stix-two-text@5.3.0 @fontsource/stix-two-math@5.3.0
sans=node_modules/@fontsource-variable/atkinson-hyperlegible-next
serif=node_modules/@fontsource-variable/stix-two-text
math=node_modules/@fontsource/stix-two-math

# The negation sign comes with the other operators.
letters=41-5A,61-7A,C0-D6,D8-F6,F8-FF,152,153
marks=20-40,5B-60,7B-7E,A0-AB,AD-BF,D7,F7,2013,2014,2018,2019,201C,201D,2022,2026,2039,203A,2212
operators=AC,2190,2192,2194,2227,2228,2295,22A4,22A5,27E8,27E9
symbols=AC,391-3A9,3B1-3C9,3D5,2032,2190-2195,21A6,21B5,21D2,21D4,21E7,2200,2203,2205,2208,2209,221E
symbols=$symbols,2227-222A,2248,2260-2262,2264,2265,2282,2286,2295,22A2,22A4,22A5,22A8,22AD,22EE,22EF
symbols=$symbols,25A0,25A1,25B3,25B7,25C1,25C6,25C7,25CB,25CF,2713,27E6-27E9

instance() { fonttools varLib.instancer -q "$1" "wght=$2" --no-recalc-timestamp -o "$3"; }
subset() { pyftsubset "$1" --unicodes="$2" --layout-features="$3" --no-hinting --drop-tables+=MATH,STAT --output-file="$4"; }
pack() { fonttools ttLib.woff2 compress -q "$1" -o "$out/$2.woff2"; }
cut() { subset "$1" "$2" "$3" cut.ttf && pack cut.ttf "$4"; }
# The letters of one face, with the marks of the upright one and the operators.
maths() { subset "$1" $letters '' letters.ttf && fonttools merge letters.ttf marks.ttf operators.ttf && pack merged.ttf "$2"; }

instance $sans/files/*-latin-wght-normal.woff2 400:700 sans.ttf
instance $serif/files/*-latin-wght-normal.woff2 500 serif.ttf
instance $serif/files/*-latin-wght-normal.woff2 700 serif-bold.ttf
instance $serif/files/*-latin-wght-italic.woff2 500 serif-italic.ttf
subset serif.ttf $marks '' marks.ttf
subset $math/files/*-400-normal.woff2 $operators '' operators.ttf

cut sans.ttf $letters,$marks kern,tnum sans
cut serif-bold.ttf $letters,$marks kern serif-bold
maths serif.ttf serif
maths serif-italic.ttf serif-italic
cut $math/files/*-400-normal.woff2 $symbols '' symbols
cp $sans/LICENSE "$out/LICENSE-Atkinson-Hyperlegible-Next.txt"
cp $serif/LICENSE "$out/LICENSE-STIX-Two.txt"
