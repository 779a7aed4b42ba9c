# Shared by the set-up scripts; sourced, not run.
# shellcheck shell=bash

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${DANCE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/libdance}
jobs=$(nproc)
export top cache jobs
PATH=$PATH:/usr/sbin:/sbin

say() {
	printf '==> %s\n' "$*" >&2
}

die() {
	printf 'error: %s\n' "$*" >&2
	exit 1
}

# step LOG TITLE COMMAND...: runs a slow command, shows that it is alive, and
# shows its output only if it fails.
step() {
	local log=$1 title=$2 started=$SECONDS pid ticks=0
	shift 2
	say "$title"
	"$@" >>"$log" 2>&1 </dev/null &
	pid=$!
	while kill -0 "$pid" 2>/dev/null; do
		sleep 0.1
		((++ticks % 200)) || echo "    $title: $((SECONDS - started)) s" >&2
	done
	wait "$pid" && return
	tail -n 40 "$log" >&2
	die "$title failed; the whole output is in $log"
}
