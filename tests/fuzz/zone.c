/* Text files: TLSA records, trust anchors and allow-lists. */
#include "fuzz.h"
#include "input/anchors.h"
#include "input/rrset.h"
#include "input/text.h"
#include "verify/allow.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct buffer text = {0}, anchors = {0};
	struct error_report tlsa_fault = {0}, anchor_fault = {0};
	struct rrset rrset = {0};

	if (text_decode(&text, (dance_bytes){data, size}, "f", &tlsa_fault)) {
		rrset_parse(&rrset, buffer_bytes(&text), "a.b.example.com", "f", &tlsa_fault);
		rrset_list_all(&rrset.records, buffer_bytes(&text), "example.com", "f",
			       &(struct error_report){0});
		anchors_parse(&anchors, buffer_bytes(&text), "f", &anchor_fault);
		allow_parse_lines(&anchors, &anchors, buffer_bytes(&text), "f",
				  &(struct error_report){0});
	}
	require(is_printable(tlsa_fault.message) && is_printable(anchor_fault.message) &&
		is_printable(buffer_text(&anchors)));
	buffer_free(&text);
	buffer_free(&anchors);
	buffer_free(&rrset.records);
	return 0;
}
