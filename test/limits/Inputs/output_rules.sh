#!/bin/sh
# Usage: output_rules.sh 'INPUT...' COMMAND...
# Checks how a command, whose last word is the flag for an output, treats that output.
set -eux
inputs=$1
shift

# Usage: fails STATUS MESSAGE COMMAND...
fails() {
  expected=$1 message=$2 status=0
  shift 2
  said=$("$@" 2>&1) || status=$?
  [ "$status" -eq "$expected" ]
  echo "$said" | grep -q "$message"
}

without_room() (
  ulimit -f 0
  exec "$@"
)

into_closed_pipe() (
  mkfifo out/pipe
  exec 3<>out/pipe
  exec 4>out/pipe 3<&-
  rm out/pipe
  exec "$@" >&4
)

rm -rf out
mkdir out
"$@" out/good
"$@" /dev/null
"$@" /dev/stdout | cmp - out/good

# A link stays a link, also when it leads nowhere yet. A name may be as long as the file system allows.
long=$(printf '%0255d' 0)
ln -s "$long" out/link
"$@" out/link
"$@" out/link
test -L out/link
cmp out/good "out/$long"
rm out/link "out/$long"

echo old >out/old
ln -s cycle out/cycle
fails 1 'F0011.*File too large' without_room "$@" out/old
fails 1 'F0011.*Broken pipe' into_closed_pipe "$@" -
fails 1 'F0011.*No such file' "$@" out/absent/file
fails 1 'F0011.*Not a directory' "$@" out/old/file
fails 1 'F0011.*Is a directory' "$@" out
fails 1 'F0011.*symbolic links' "$@" out/cycle
if [ -c /dev/full ]; then
  fails 1 'F0011.*No space left' "$@" /dev/full
fi
# The superuser may write anything.
chmod a-w out/old
if [ ! -w out/old ]; then
  fails 1 'F0011.*Permission denied' "$@" out/old
fi
[ "$(cat out/old)" = old ]

for input in $inputs; do
  before=$(cksum <"$input")
  ln -s "../$input" out/soft
  ln "$input" out/hard
  for name in "$input" out/soft out/hard; do
    fails 2 'F0005.*would overwrite' "$@" "$name"
  done
  [ "$(cksum <"$input")" = "$before" ]
  rm out/soft out/hard
done

# No temporary file is left.
[ "$(echo out/*)" = 'out/cycle out/good out/old' ]
