# What the mail demos and tests share, whichever server they run; sourced after testdata/stage.sh.
# shellcheck shell=bash disable=SC2034,SC2154

partner=_smtp-client.mail.example.com

# certify NAME DNS-NAMES [OPENSSL-REQ-FLAG...]: makes NAME.key and NAME.pem
certify() {
	openssl req -x509 -config /dev/null -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes \
		-subj "/CN=$1" -addext "subjectAltName=DNS:${2//,/,DNS:}" -keyout "$1.key" -out "$1.pem" \
		"${@:3}" 2>/dev/null
}

# swaks_to PORT RECIPIENT SUBJECT FLAG...
swaks_to() {
	timeout 60 swaks --config /dev/null --server 127.0.0.1 --port "$1" --helo client.example.com \
		--from alice@example.com --to "$2" --header "Subject: $3" \
		--header "Message-Id: <$RANDOM$RANDOM@example.com>" "${@:4}" </dev/null
}

# headers_of SUBJECT: waits until $relay has delivered that message
headers_of() {
	await 20 grep -qxF "Subject: $1" "$relay/mailbox" || return
	awk -v RS= -v subject="\nSubject: $1\n" 'index($0, subject) { sub(/^From [^\n]*\n/, ""); print }' \
		"$relay/mailbox"
}
