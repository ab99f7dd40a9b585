#!/bin/sh
# Usage: capped.sh COMMAND...
# Runs the command with 1 GB of address space and 5 seconds of processor time, which a busy machine does not shorten.
# FACET_UNCAPPED=1 lifts both, for builds with sanitizers or without optimization.
if [ "${FACET_UNCAPPED:-}" != 1 ]; then
  # The caps are for the compiler as users run it.
  unset FACET_VERIFY_IR
  # shellcheck disable=SC3045 # dash, bash and BusyBox have both.
  ulimit -v 976562 && ulimit -t 5 || exit 125
fi
exec "$@"
