#!/usr/bin/env bash
# Cross-builds facetc and facet-run for aarch64 Linux into the given folder, against Debian's arm64 packages.
# They are unpacked there and not installed, since they conflict with the host's own.
set -euo pipefail
source=$(cd "$(dirname "$0")/../.." && pwd)
mkdir -p "$1"/{apt/lists/partial,apt/archives/partial}
build=$(cd "$1" && pwd)
root=$build/root
libraries=$root/usr/lib/aarch64-linux-gnu

if [[ ! -d $root ]]; then
  apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "Dir::State::lists=$build/apt/lists"
    -o Dir::State::status=/dev/null -o "Dir::Cache=$build/apt")
  "${apt[@]}" update
  (cd "$build/apt" && "${apt[@]}" download llvm-19-dev libantlr4-runtime-dev libantlr4-runtime4.9 libstb-dev libstb0 \
    libzstd-dev libzstd1 zlib1g-dev)
  for package in "$build"/apt/*.deb; do
    dpkg-deb -x "$package" "$root.new"
  done
  # LLVM's files for CMake insist on its programs and on Z3, which nothing here needs.
  sed -i -E '/^list\(APPEND _(cmake_import_check_targets|IMPORT_CHECK_TARGETS)/d; s|/usr/lib/[^;]*/libz3.so;||' \
    "$root.new"/usr/lib/llvm-19/lib/cmake/llvm/LLVMExports*.cmake
  mv "$root.new" "$root"
fi

cmake -S "$source" -B "$build" -G Ninja --log-level=WARNING -DFACET_WERROR=ON -DFACET_TESTS=OFF -DFACET_INSTALL=OFF \
  -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_C_COMPILER=clang-19 \
  -DCMAKE_CXX_COMPILER=clang++-19 -DCMAKE_{C,CXX}_COMPILER_TARGET=aarch64-linux-gnu "-DCMAKE_PREFIX_PATH=$root/usr" \
  "-DLLVM_DIR=$root/usr/lib/llvm-19/lib/cmake/llvm" "-DZLIB_LIBRARY=$libraries/libz.a" \
  "-Dfmt_DIR=/usr/lib/$(dpkg-architecture -qDEB_HOST_MULTIARCH)/cmake/fmt"
cmake --build "$build" --parallel "$(getconf _NPROCESSORS_ONLN)" --target facetc facet-run
