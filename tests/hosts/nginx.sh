# What the tests of the nginx module share; sourced, not run. A test ends by calling `report_nginx`.
# shellcheck shell=bash disable=SC2034

# shellcheck source=tests/support/harness.sh
. "$(dirname "${BASH_SOURCE[0]}")/../support/harness.sh"
# shellcheck source=testdata/nginx.sh
. "$source_dir/testdata/nginx.sh"

if ldd "$module" | grep -q libasan; then
	nginx_environment=("LD_PRELOAD=$(gcc -print-file-name=libasan.so)" "ASAN_OPTIONS=detect_odr_violation=0:exitcode=0:log_path=$PWD/reports/of")
	mkdir -m 777 reports
fi

# certify NAME DNS-NAME [ISSUER]: a new key, in a certificate that is self-signed or the issuer's
certify() {
	openssl req -x509 -config /dev/null -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -keyout "$1.key" -subj "/CN=$1" \
		-addext "subjectAltName=DNS:$2" ${3:+-CA "$3.pem" -CAkey "$3.key"} -out "$1.pem" 2>/dev/null
}

# Sets $resolver to a relay before the lab's nameserver, with its slow and dead names.
start_resolver() {
	listen relay "$build_dir/tests/tools/dns_relay" "$(<port)"
	resolver=$address
}

# What goes in both http and stream.
common_directives() {
	echo "ssl_protocols TLSv1.2 TLSv1.3; ssl_certificate server.pem; ssl_certificate_key server.key;"
	echo "dance_unsignalled on; dance_resolver $resolver; dance_trust_anchor anchor;"
}

first_lines() {
	printf '%s\n' 'load_module /usr/lib/nginx/modules/ngx_stream_module.so;' "load_module $module;" 'events {}'
}

# with_new_nginx WHAT: for what Debian 12's lacks
with_new_nginx() {
	nginx -V 2>&1 | grep -q http_v3_module || { echo "left out, as it needs nginx 1.26: $1" && return 1; }
}

# stock SNI FIXTURE CURL-FLAG...: asks $address for /$path, with the status on the last line
stock() {
	local identity=(--cert "$2.pem" --key "$2.key")
	[[ $2 != nobody ]] || identity=()
	curl -q -sk --noproxy '*' --max-time 30 -w '%{http_code}\n' --connect-to "::$address" "https://$1/${path:-}" "${identity[@]}" "${@:3}"
}

request() {
	printf 'GET / HTTP/1.1\r\nHost: %s\r\nConnection: %s\r\n\r\n' "$1" "${2:-close}"
}

# talk FIXTURE NAME FLAG...: sends its input, and stays until nginx closes, or for $patience seconds
talk() {
	timeout "${patience:-30}" "$dance" connect "$address" --insecure --cert "$1.pem" --key "$1.key" --name "$2" "${@:3}" \
		< <(cat && exec sleep "${patience:-30}" 2>&-) 2>&1 | cat
}

# session FIXTURE SNI HOST FLAG...
session() {
	request "$3" | timeout 30 openssl s_client -quiet -connect "$address" -servername "$2" -cert "$1.pem" -key "$1.key" \
		-cert_chain fleet-ca.pem "${@:4}" 2>/dev/null | cat
}

# quit_nginx NAME PID
quit_nginx() {
	kill -QUIT "$2"
	holds wait "$2"
	# nginx logs these as "crit": a close with the client's data unread, and a chain that was screened out.
	expect 1 '' grep -E 'exited on signal|\[(alert|crit|emerg)\]' <(grep -vE 'application data after close notify|invalid context' "$1.log")
}

report_nginx() {
	# nginx itself frees little at exit, so only a leak through our code counts.
	expect 1 '' grep -E 'ERROR: AddressSanitizer|runtime error|libdance|hosts/nginx|lib/(dns|verify|tls|openssl)/' <(cat reports/* 2>/dev/null)
	report
}
