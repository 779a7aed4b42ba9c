# What the benchmarks that are scripts share; sourced, not run.
# shellcheck shell=bash

# shellcheck source=tests/support/harness.sh
. "$(dirname "${BASH_SOURCE[0]}")/../support/harness.sh"

# cpu_nanoseconds PID...: of all their threads
cpu_nanoseconds() {
	local process
	for process; do cat /proc/"$process"/task/*/schedstat; done | awk '{ sum += $1 } END { printf "%.0f", sum }'
}

# cpu_during PID COMMAND...: prints what that process spent meanwhile, in microseconds
cpu_during() {
	local before
	before=$(cpu_nanoseconds "$1")
	"${@:2}" >/dev/null || return
	echo $((($(cpu_nanoseconds "$1") - before) / 1000))
}

# take_turns ROUNDS TURNS MODE COUNT: loads each of $addresses in turn, so that all meet the same noise.
# Prints a line for each round, with the microseconds that each of $pids spent.
# shellcheck disable=SC2154
take_turns() {
	local round turn n spent
	for ((round = 0; round < $1; round++)); do
		spent=()
		for ((turn = 0; turn < $2; turn++)); do
			for n in "${!pids[@]}"; do
				spent[n]=$((${spent[n]:-0} + $(address=${addresses[n]} cpu_during "${pids[n]}" load "$3" "$sensor" "$4")))
			done
		done
		echo "${spent[*]}"
	done
}

# resident_kib PID...
resident_kib() {
	local process
	for process; do cat "/proc/$process/status"; done | awk '/^VmRSS/ { sum += $2 } END { print sum }'
}

microseconds() {
	echo "${EPOCHREALTIME/[.,]/}"
}

# column_ratio FILE COLUMN BASELINE-COLUMN
column_ratio() {
	awk -v a="$2" -v b="$3" '{ print $a / $b }' "$1" | spread
}

# column_median FILE COLUMN DIVISOR
column_median() {
	awk -v a="$2" -v by="$3" '{ print $a / by }' "$1" | spread | cut -d' ' -f1
}

# Makes the load generator's certificate one that ca.pem vouches for too, as DANE-EE does for its key.
certify_sensor_by_ca() {
	openssl req -x509 -config /dev/null -key sensor.key -subj /CN=sensor -addext "subjectAltName=DNS:$sensor" \
		-CA ca.pem -CAkey ca.key | cat - sensor.key >sensor.both
}

# nodes_for CONNECTIONS DESCRIPTORS-EACH: how many processes share them, under this shell's limit
nodes_for() {
	local room=$(($(ulimit -Hn) - 1100))
	((room > 0)) || { echo "The benchmark needs a higher limit on open files." >&2 && return 1; }
	echo $((($1 * $2 + room - 1) / room))
}
