#!/bin/sh
# rebuild.sh CMAKE GENERATOR FOLDER: builds a copy of game/ against the tree that install.sh left in FOLDER, and again
# after each of several edits. It prints the shaders that each build compiles, and what the program prints.
set -eu
cmake=$1 generator=$2 folder=$3
source="$folder/my game" binary="$folder/my build"

build() {
  echo "== $1"
  "$cmake" --build "$binary" >"$folder/log" || { cat "$folder/log" >&2 && exit 1; }
  sed -n 's/.*Compiling shader //p' "$folder/log" | LC_ALL=C sort
  "$binary/game"
}

cp -R "$(dirname "$0")/game" "$source"
"$cmake" -G "$generator" -S "$source" -B "$binary" -DCMAKE_PREFIX_PATH="$folder/moved tree" >&2
build "first"
build "nothing changed"
echo '#define TINT_REGISTER c7' >"$source/shaders/common files/tint.cgh"
build "nested include edited"
echo 'float4 main() : COLOR { return 1; }' >"$source/shaders/sky.cg"
rm "$source/shaders/horizon.cgh"
build "include deleted"
"$cmake" "$binary" -DLEVEL=3 >&2
build "define changed"
