#!/bin/sh
# install.sh CMAKE BUILD FOLDER COMPONENT...: installs into a new FOLDER, and then moves the tree to "FOLDER/moved tree".
set -eu
cmake=$1 build=$2 folder=$3
shift 3
rm -rf "$folder"
for component; do
  "$cmake" --install "$build" --prefix "$folder/first" --component "$component" >/dev/null
done
mv "$folder/first" "$folder/moved tree"
