<abi-corpus version='2.1' architecture='elf-amd-x86_64' soname='libdance.so.0'>
  <elf-function-symbols>
    <elf-symbol name='dance_config_add_ca_file' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_add_primary' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_add_resolver' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_add_service' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_add_trust_anchor' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_add_zone_file' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_allow' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_allow_any' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_allow_empty' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_allow_file' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_deny' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_disable_dns' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_error' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_free' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_new' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_set_cache_size' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_set_dns_timeout' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_set_draft' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_set_max_lookups' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_set_min_key_bits' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_set_optional' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_set_server_eku' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_set_service' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_set_unsignalled' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_set_usage_list' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_set_usages' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_config_warning' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_count' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_error' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_free' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_items' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_make_tlsa' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_name' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_parse' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_read' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_read_tlsa' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_read_zone' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_record' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_file_ttl' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_gnutls_can_predict' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_gnutls_client_predict' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_gnutls_client_set_name' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_gnutls_is_patched' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_gnutls_reauth' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_gnutls_result' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_gnutls_screen' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_gnutls_server_attach' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_gnutls_server_set_loop' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_gnutls_verify' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_key_caveat' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_key_strength' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_loop_fd' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_loop_free' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_loop_new' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_loop_process' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_name_normalize' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_oots_lookup' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_oots_nameservers' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_oots_pick' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_oots_weight' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_outcome_name' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_private_adapter' version='DANCE_PRIVATE' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_probe_failure' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_probe_free' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_probe_start' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_reason_name' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_alert' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_expires' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_free' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_is_current' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_is_temporary' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_lookup_microseconds' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_match' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_message' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_name' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_reason' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_record' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_result_untrusted_claim' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_strerror' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_svcb_free' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_svcb_get' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_svcb_is_signed' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_svcb_lookup' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_svcb_lookup_start' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_svcb_make' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_svcb_message' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_svcb_owner' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_svcb_parse' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_svcb_status' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_verifier_count' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_verifier_free' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_verifier_name_changed' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_verifier_new' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_verifier_new_sharing' version='DANCE_1.2' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_verifier_reconfigure' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_verifier_reload' version='DANCE_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_verify' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_verify_records' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_verify_start' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_version' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_watch_free' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_watch_new' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_watch_recheck' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_watch_result' version='DANCE_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='name.c' language='LANG_C11'>
    <type-decl name='char' size-in-bits='8' id='a84c031d'/>
    <enum-decl name='dance_error' id='87dfed5e'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='DANCE_OK' value='0'/>
      <enumerator name='DANCE_E_INVALID' value='-1'/>
      <enumerator name='DANCE_E_MEMORY' value='-2'/>
      <enumerator name='DANCE_E_FILE' value='-3'/>
      <enumerator name='DANCE_E_SYSTEM' value='-4'/>
      <enumerator name='DANCE_E_UNPATCHED' value='-5'/>
      <enumerator name='DANCE_E_NO_ASYNC' value='-6'/>
    </enum-decl>
    <typedef-decl name='dance_error' type-id='87dfed5e' id='573cab32'/>
    <type-decl name='unnamed-enum-underlying-type-32' is-anonymous='yes' size-in-bits='32' alignment-in-bits='32' id='9cac1fee'/>
    <pointer-type-def type-id='a84c031d' size-in-bits='64' id='26a90f95'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <function-decl name='dance_name_normalize' mangled-name='dance_name_normalize' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_name_normalize@@DANCE_1.0'>
      <parameter type-id='26a90f95' name='name'/>
      <parameter type-id='80f4b756' name='typed'/>
      <return type-id='573cab32'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='client.c' language='LANG_C11'>
    <typedef-decl name='gnutls_session_t' type-id='5da15c95' id='4af64f05'/>
    <pointer-type-def type-id='61647675' size-in-bits='64' id='5da15c95'/>
    <class-decl name='gnutls_session_int' is-struct='yes' visibility='default' is-declaration-only='yes' id='61647675'/>
    <function-decl name='dance_gnutls_client_set_name' mangled-name='dance_gnutls_client_set_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_gnutls_client_set_name@@DANCE_1.0'>
      <parameter type-id='4af64f05' name='session'/>
      <parameter type-id='80f4b756' name='name'/>
      <return type-id='573cab32'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='patched.c' language='LANG_C11'>
    <function-decl name='dance_gnutls_is_patched' mangled-name='dance_gnutls_is_patched' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_gnutls_is_patched@@DANCE_1.0'>
      <return type-id='c894953d'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='server.c' language='LANG_C11'>
    <class-decl name='dance_loop' is-struct='yes' visibility='default' is-declaration-only='yes' id='9b78aaaf'/>
    <class-decl name='dance_verifier' is-struct='yes' visibility='default' is-declaration-only='yes' id='445a2c8f'/>
    <class-decl name='gnutls_session_int' is-struct='yes' visibility='default' is-declaration-only='yes' id='61647676'/>
    <function-decl name='dance_gnutls_verify' mangled-name='dance_gnutls_verify' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_gnutls_verify@@DANCE_1.0'>
      <parameter type-id='4af64f05' name='session'/>
      <return type-id='95e97e5e'/>
    </function-decl>
    <function-decl name='dance_gnutls_screen' mangled-name='dance_gnutls_screen' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_gnutls_screen@@DANCE_1.1'>
      <parameter type-id='4af64f05' name='session'/>
      <return type-id='95e97e5e'/>
    </function-decl>
    <function-decl name='dance_gnutls_reauth' mangled-name='dance_gnutls_reauth' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_gnutls_reauth@@DANCE_1.0'>
      <parameter type-id='4af64f05' name='session'/>
      <return type-id='95e97e5e'/>
    </function-decl>
    <function-decl name='dance_gnutls_result' mangled-name='dance_gnutls_result' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_gnutls_result@@DANCE_1.0'>
      <parameter type-id='4af64f05' name='session'/>
      <return type-id='3a1671a5'/>
    </function-decl>
    <function-decl name='dance_gnutls_server_attach' mangled-name='dance_gnutls_server_attach' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_gnutls_server_attach@@DANCE_1.0'>
      <parameter type-id='4af64f05' name='session'/>
      <parameter type-id='95192f37' name='verifier'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_gnutls_server_set_loop' mangled-name='dance_gnutls_server_set_loop' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_gnutls_server_set_loop@@DANCE_1.0'>
      <parameter type-id='4af64f05' name='session'/>
      <parameter type-id='8a33e9c7' name='loop'/>
      <parameter type-id='f2d2fac5' name='ready'/>
      <parameter type-id='eaa32e2f' name='context'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-type size-in-bits='64' id='c5c76c9c'>
      <parameter type-id='eaa32e2f'/>
      <return type-id='48b5725f'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='file.c' language='LANG_C11'>
    <type-decl name='bool' size-in-bits='8' id='c894953d'/>
    <enum-decl name='dance_file_kind' id='2546b629'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='DANCE_FILE_CERTIFICATES' value='0'/>
      <enumerator name='DANCE_FILE_CHAIN' value='1'/>
      <enumerator name='DANCE_FILE_PRIVATE_KEY' value='2'/>
      <enumerator name='DANCE_FILE_CERTIFICATE_CHAIN' value='3'/>
    </enum-decl>
    <class-decl name='dance_bytes' size-in-bits='128' is-struct='yes' visibility='default' id='12af73f8'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='data' type-id='9f7200cf' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='size' type-id='b59d7dce' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='dance_zone_record' size-in-bits='320' is-struct='yes' visibility='default' id='916f4879'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='owner' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='target' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='type' type-id='149c6638' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='160'>
        <var-decl name='ttl' type-id='8f92235e' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='rdata' type-id='e2e71ba7' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='__uint16_t' type-id='f0981eeb' id='253c2d2a'/>
    <typedef-decl name='__uint32_t' type-id='f0981eec' id='62f1140c'/>
    <typedef-decl name='__uint8_t' type-id='002ac4a6' id='c51d6389'/>
    <typedef-decl name='dance_bytes' type-id='12af73f8' id='e2e71ba7'/>
    <typedef-decl name='dance_file' type-id='ae734f07' id='746ab9f2'/>
    <typedef-decl name='dance_file_kind' type-id='2546b629' id='8fe7859d'/>
    <typedef-decl name='dance_zone_record' type-id='916f4879' id='c9a3d18e'/>
    <typedef-decl name='size_t' type-id='f0981eed' id='b59d7dce'/>
    <typedef-decl name='uint16_t' type-id='253c2d2a' id='149c6638'/>
    <typedef-decl name='uint32_t' type-id='62f1140c' id='8f92235e'/>
    <typedef-decl name='uint8_t' type-id='c51d6389' id='b96825af'/>
    <type-decl name='unsigned char' size-in-bits='8' id='002ac4a6'/>
    <type-decl name='unsigned int' size-in-bits='32' id='f0981eec'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='f0981eed'/>
    <type-decl name='unsigned short int' size-in-bits='16' id='f0981eeb'/>
    <qualified-type-def type-id='e2e71ba7' const='yes' id='a5eb9697'/>
    <pointer-type-def type-id='a5eb9697' size-in-bits='64' id='eede4b87'/>
    <qualified-type-def type-id='746ab9f2' const='yes' id='302f03e2'/>
    <pointer-type-def type-id='302f03e2' size-in-bits='64' id='a202f3d8'/>
    <qualified-type-def type-id='b96825af' const='yes' id='2b61797f'/>
    <pointer-type-def type-id='2b61797f' size-in-bits='64' id='9f7200cf'/>
    <pointer-type-def type-id='746ab9f2' size-in-bits='64' id='43854d0f'/>
    <pointer-type-def type-id='43854d0f' size-in-bits='64' id='6fd8713f'/>
    <pointer-type-def type-id='c9a3d18e' size-in-bits='64' id='792ec821'/>
    <type-decl name='void' id='48b5725f'/>
    <class-decl name='dance_file' is-struct='yes' visibility='default' is-declaration-only='yes' id='ae734f07'/>
    <function-decl name='dance_file_read' mangled-name='dance_file_read' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_read@@DANCE_1.0'>
      <parameter type-id='6fd8713f' name='file'/>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='8fe7859d' name='kind'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_file_parse' mangled-name='dance_file_parse' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_parse@@DANCE_1.1'>
      <parameter type-id='6fd8713f' name='file'/>
      <parameter type-id='e2e71ba7' name='content'/>
      <parameter type-id='80f4b756' name='label'/>
      <parameter type-id='8fe7859d' name='kind'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_file_read_tlsa' mangled-name='dance_file_read_tlsa' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_read_tlsa@@DANCE_1.0'>
      <parameter type-id='6fd8713f' name='file'/>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='80f4b756' name='name'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_file_read_zone' mangled-name='dance_file_read_zone' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_read_zone@@DANCE_1.1'>
      <parameter type-id='6fd8713f' name='file'/>
      <parameter type-id='80f4b756' name='path'/>
      <parameter type-id='80f4b756' name='origin'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_file_record' mangled-name='dance_file_record' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_record@@DANCE_1.1'>
      <parameter type-id='a202f3d8' name='file'/>
      <parameter type-id='b59d7dce' name='index'/>
      <parameter type-id='792ec821' name='record'/>
      <return type-id='c894953d'/>
    </function-decl>
    <function-decl name='dance_file_make_tlsa' mangled-name='dance_file_make_tlsa' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_make_tlsa@@DANCE_1.0'>
      <parameter type-id='6fd8713f' name='file'/>
      <parameter type-id='e2e71ba7' name='der'/>
      <parameter type-id='b96825af' name='usage'/>
      <parameter type-id='b96825af' name='selector'/>
      <parameter type-id='b96825af' name='matching'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_key_strength' mangled-name='dance_key_strength' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_key_strength@@DANCE_1.1'>
      <parameter type-id='e2e71ba7' name='der'/>
      <return type-id='f0981eec'/>
    </function-decl>
    <function-decl name='dance_key_caveat' mangled-name='dance_key_caveat' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_key_caveat@@DANCE_1.1'>
      <parameter type-id='e2e71ba7' name='der'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_file_name' mangled-name='dance_file_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_name@@DANCE_1.1'>
      <parameter type-id='a202f3d8' name='file'/>
      <parameter type-id='b59d7dce' name='index'/>
      <parameter type-id='26a90f95' name='name'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='dance_file_error' mangled-name='dance_file_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_error@@DANCE_1.0'>
      <parameter type-id='a202f3d8' name='file'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_file_count' mangled-name='dance_file_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_count@@DANCE_1.0'>
      <parameter type-id='a202f3d8' name='file'/>
      <return type-id='b59d7dce'/>
    </function-decl>
    <function-decl name='dance_file_items' mangled-name='dance_file_items' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_items@@DANCE_1.0'>
      <parameter type-id='a202f3d8' name='file'/>
      <return type-id='eede4b87'/>
    </function-decl>
    <function-decl name='dance_file_ttl' mangled-name='dance_file_ttl' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_ttl@@DANCE_1.0'>
      <parameter type-id='a202f3d8' name='file'/>
      <return type-id='8f92235e'/>
    </function-decl>
    <function-decl name='dance_file_free' mangled-name='dance_file_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_file_free@@DANCE_1.0'>
      <parameter type-id='43854d0f' name='file'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='key_share.c' language='LANG_C11'>
    <class-decl name='dance_svcb_param' size-in-bits='192' is-struct='yes' visibility='default' id='7b0cbf4b'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='key' type-id='149c6638' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='value' type-id='e2e71ba7' visibility='default'/>
      </data-member>
    </class-decl>
    <class-decl name='dance_svcb_record' size-in-bits='640' is-struct='yes' visibility='default' id='8954a78f'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='rdata' type-id='e2e71ba7' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='128'>
        <var-decl name='text' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='target' type-id='80f4b756' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='priority' type-id='149c6638' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='272'>
        <var-decl name='port' type-id='149c6638' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='288'>
        <var-decl name='usable' type-id='c894953d' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='320'>
        <var-decl name='params' type-id='4386654c' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='384'>
        <var-decl name='param_count' type-id='b59d7dce' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='448'>
        <var-decl name='groups' type-id='1b7d11c6' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='512'>
        <var-decl name='group_count' type-id='b59d7dce' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='576'>
        <var-decl name='weights' type-id='9f7200cf' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='dance_svcb_param' type-id='7b0cbf4b' id='9320aa5e'/>
    <typedef-decl name='dance_svcb_record' type-id='8954a78f' id='3673b220'/>
    <qualified-type-def type-id='9320aa5e' const='yes' id='0b97852e'/>
    <pointer-type-def type-id='0b97852e' size-in-bits='64' id='4386654c'/>
    <qualified-type-def type-id='3673b220' const='yes' id='a2163fd0'/>
    <pointer-type-def type-id='a2163fd0' size-in-bits='64' id='2306b68e'/>
    <qualified-type-def type-id='149c6638' const='yes' id='b01a5ac8'/>
    <pointer-type-def type-id='b01a5ac8' size-in-bits='64' id='1b7d11c6'/>
    <class-decl name='gnutls_session_int' is-struct='yes' visibility='default' is-declaration-only='yes' id='61647677'/>
    <function-decl name='dance_gnutls_can_predict' mangled-name='dance_gnutls_can_predict' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_gnutls_can_predict@@DANCE_1.0'>
      <return type-id='c894953d'/>
    </function-decl>
    <function-decl name='dance_gnutls_client_predict' mangled-name='dance_gnutls_client_predict' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_gnutls_client_predict@@DANCE_1.0'>
      <parameter type-id='4af64f05' name='session'/>
      <parameter type-id='2306b68e' name='record'/>
      <parameter type-id='1b7d11c6' name='only'/>
      <parameter type-id='b59d7dce' name='only_count'/>
      <return type-id='149c6638'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='lookup.c' language='LANG_C11'>
    <enum-decl name='dance_svcb_type' id='0afea2b5'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='DANCE_TYPE_SVCB' value='64'/>
      <enumerator name='DANCE_TYPE_HTTPS' value='65'/>
    </enum-decl>
    <typedef-decl name='dance_svcb' type-id='e47a2ae1' id='4e395c24'/>
    <typedef-decl name='dance_svcb_type' type-id='0afea2b5' id='d71ecde9'/>
    <pointer-type-def type-id='4e395c24' size-in-bits='64' id='77cea5e9'/>
    <pointer-type-def type-id='77cea5e9' size-in-bits='64' id='5d4ef1f9'/>
    <class-decl name='dance_loop' is-struct='yes' visibility='default' is-declaration-only='yes' id='9b78aab0'/>
    <function-decl name='dance_svcb_lookup' mangled-name='dance_svcb_lookup' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_svcb_lookup@@DANCE_1.0'>
      <parameter type-id='5d4ef1f9' name='svcb'/>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='d71ecde9' name='type'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_oots_lookup' mangled-name='dance_oots_lookup' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_oots_lookup@@DANCE_1.0'>
      <parameter type-id='5d4ef1f9' name='svcb'/>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='80f4b756' name='nameserver'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_svcb_lookup_start' mangled-name='dance_svcb_lookup_start' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_svcb_lookup_start@@DANCE_1.0'>
      <parameter type-id='5d4ef1f9' name='svcb'/>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='8a33e9c7' name='loop'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='d71ecde9' name='type'/>
      <parameter type-id='f2d2fac5' name='ready'/>
      <parameter type-id='eaa32e2f' name='context'/>
      <return type-id='573cab32'/>
    </function-decl>
    <class-decl name='dance_svcb' is-struct='yes' visibility='default' is-declaration-only='yes' id='e47a2ae1'/>
  </abi-instr>
  <abi-instr address-size='64' path='make.c' language='LANG_C11'>
    <qualified-type-def type-id='80f4b756' const='yes' id='b99c00c9'/>
    <pointer-type-def type-id='b99c00c9' size-in-bits='64' id='13956559'/>
    <function-decl name='dance_svcb_make' mangled-name='dance_svcb_make' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_svcb_make@@DANCE_1.0'>
      <parameter type-id='5d4ef1f9' name='svcb'/>
      <parameter type-id='149c6638' name='priority'/>
      <parameter type-id='80f4b756' name='target'/>
      <parameter type-id='13956559' name='params'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='573cab32'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='nameservers.c' language='LANG_C11'>
    <enum-decl name='dance_svcb_state' id='4c9d25be'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='DANCE_SVCB_FAILED' value='0'/>
      <enumerator name='DANCE_SVCB_FOUND' value='1'/>
      <enumerator name='DANCE_SVCB_PENDING' value='2'/>
      <enumerator name='DANCE_SVCB_ABSENT' value='3'/>
      <enumerator name='DANCE_SVCB_UNUSABLE' value='4'/>
    </enum-decl>
    <typedef-decl name='dance_nameserver_fn' type-id='7cca9422' id='b91450e1'/>
    <typedef-decl name='dance_svcb_state' type-id='4c9d25be' id='564407d2'/>
    <pointer-type-def type-id='b91450e1' size-in-bits='64' id='f8f81ef8'/>
    <function-decl name='dance_oots_nameservers' mangled-name='dance_oots_nameservers' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_oots_nameservers@@DANCE_1.0'>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='80f4b756' name='zone'/>
      <parameter type-id='f8f81ef8' name='found'/>
      <parameter type-id='eaa32e2f' name='context'/>
      <return type-id='564407d2'/>
    </function-decl>
    <function-type size-in-bits='64' id='7cca9422'>
      <parameter type-id='eaa32e2f'/>
      <parameter type-id='80f4b756'/>
      <parameter type-id='80f4b756'/>
      <return type-id='48b5725f'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='set.c' language='LANG_C11'>
    <qualified-type-def type-id='4e395c24' const='yes' id='ecb489d4'/>
    <pointer-type-def type-id='ecb489d4' size-in-bits='64' id='9e353ada'/>
    <function-decl name='dance_svcb_parse' mangled-name='dance_svcb_parse' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_svcb_parse@@DANCE_1.0'>
      <parameter type-id='5d4ef1f9' name='svcb'/>
      <parameter type-id='eede4b87' name='rdata'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_svcb_status' mangled-name='dance_svcb_status' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_svcb_status@@DANCE_1.0'>
      <parameter type-id='9e353ada' name='svcb'/>
      <return type-id='564407d2'/>
    </function-decl>
    <function-decl name='dance_svcb_is_signed' mangled-name='dance_svcb_is_signed' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_svcb_is_signed@@DANCE_1.0'>
      <parameter type-id='9e353ada' name='svcb'/>
      <return type-id='c894953d'/>
    </function-decl>
    <function-decl name='dance_svcb_owner' mangled-name='dance_svcb_owner' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_svcb_owner@@DANCE_1.0'>
      <parameter type-id='9e353ada' name='svcb'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_svcb_message' mangled-name='dance_svcb_message' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_svcb_message@@DANCE_1.0'>
      <parameter type-id='9e353ada' name='svcb'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_svcb_get' mangled-name='dance_svcb_get' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_svcb_get@@DANCE_1.0'>
      <parameter type-id='9e353ada' name='svcb'/>
      <parameter type-id='b59d7dce' name='index'/>
      <return type-id='2306b68e'/>
    </function-decl>
    <function-decl name='dance_svcb_free' mangled-name='dance_svcb_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_svcb_free@@DANCE_1.0'>
      <parameter type-id='77cea5e9' name='svcb'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='transport.c' language='LANG_C11'>
    <enum-decl name='dance_transport' id='fa09aa9d'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='DANCE_DO53' value='0'/>
      <enumerator name='DANCE_DOT' value='1'/>
      <enumerator name='DANCE_DOH' value='2'/>
      <enumerator name='DANCE_DOQ' value='3'/>
    </enum-decl>
    <typedef-decl name='dance_transport' type-id='fa09aa9d' id='5fa07871'/>
    <class-decl name='dance_svcb' is-struct='yes' visibility='default' is-declaration-only='yes' id='e47a2ae2'/>
    <function-decl name='dance_oots_weight' mangled-name='dance_oots_weight' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_oots_weight@@DANCE_1.0'>
      <parameter type-id='9e353ada' name='svcb'/>
      <parameter type-id='5fa07871' name='transport'/>
      <return type-id='f0981eec'/>
    </function-decl>
    <function-decl name='dance_oots_pick' mangled-name='dance_oots_pick' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_oots_pick@@DANCE_1.0'>
      <parameter type-id='9e353ada' name='svcb'/>
      <parameter type-id='f0981eec' name='transport_bits'/>
      <parameter type-id='9c313c2d' name='turn'/>
      <return type-id='5fa07871'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='adapter.c' language='LANG_C11'>
    <qualified-type-def type-id='7e50f8cc' const='yes' id='cb630a23'/>
    <pointer-type-def type-id='cb630a23' size-in-bits='64' id='35e8cc2b'/>
    <function-decl name='dance_private_adapter' mangled-name='dance_private_adapter' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_private_adapter@@DANCE_PRIVATE'>
      <parameter type-id='80f4b756' name='version'/>
      <return type-id='35e8cc2b'/>
    </function-decl>
    <class-decl name='adapter' is-struct='yes' visibility='default' is-declaration-only='yes' id='7e50f8cc'/>
  </abi-instr>
  <abi-instr address-size='64' path='code_names.c' language='LANG_C11'>
    <enum-decl name='dance_outcome' id='c2c72fbc'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='DANCE_RECORD_UNTRIED' value='0'/>
      <enumerator name='DANCE_RECORD_MATCHED' value='1'/>
      <enumerator name='DANCE_RECORD_DIFFERS' value='2'/>
      <enumerator name='DANCE_RECORD_REJECTED' value='3'/>
      <enumerator name='DANCE_RECORD_UNUSABLE' value='4'/>
      <enumerator name='DANCE_RECORD_HIDDEN' value='5'/>
    </enum-decl>
    <enum-decl name='dance_reason' id='d63126f4'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='DANCE_UNVERIFIED' value='0'/>
      <enumerator name='DANCE_AUTHENTICATED' value='1'/>
      <enumerator name='DANCE_PENDING' value='2'/>
      <enumerator name='DANCE_NO_CERTIFICATE' value='3'/>
      <enumerator name='DANCE_NO_EXTENSION' value='4'/>
      <enumerator name='DANCE_NO_PROOF' value='5'/>
      <enumerator name='DANCE_OLD_PROTOCOL' value='6'/>
      <enumerator name='DANCE_BAD_EXTENSION' value='7'/>
      <enumerator name='DANCE_BAD_CERTIFICATE' value='8'/>
      <enumerator name='DANCE_BAD_NAME' value='9'/>
      <enumerator name='DANCE_NO_NAME' value='10'/>
      <enumerator name='DANCE_NAME_MISMATCH' value='11'/>
      <enumerator name='DANCE_WRONG_SERVICE' value='12'/>
      <enumerator name='DANCE_NOT_ALLOWED' value='13'/>
      <enumerator name='DANCE_DNS_ABSENT' value='14'/>
      <enumerator name='DANCE_DNS_UNSIGNED' value='15'/>
      <enumerator name='DANCE_DNS_BOGUS' value='16'/>
      <enumerator name='DANCE_DNS_FAILED' value='17'/>
      <enumerator name='DANCE_DNS_TIMEOUT' value='18'/>
      <enumerator name='DANCE_NO_USABLE_RECORD' value='19'/>
      <enumerator name='DANCE_NO_MATCH' value='20'/>
      <enumerator name='DANCE_BAD_PATH' value='21'/>
      <enumerator name='DANCE_WRONG_PURPOSE' value='22'/>
      <enumerator name='DANCE_OVER_LIMIT' value='23'/>
      <enumerator name='DANCE_INTERNAL_ERROR' value='24'/>
    </enum-decl>
    <typedef-decl name='dance_outcome' type-id='c2c72fbc' id='f2aca470'/>
    <typedef-decl name='dance_reason' type-id='d63126f4' id='f849cdb8'/>
    <function-decl name='dance_version' mangled-name='dance_version' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_version@@DANCE_1.0'>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_strerror' mangled-name='dance_strerror' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_strerror@@DANCE_1.0'>
      <parameter type-id='573cab32' name='error'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_reason_name' mangled-name='dance_reason_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_reason_name@@DANCE_1.0'>
      <parameter type-id='f849cdb8' name='reason'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_outcome_name' mangled-name='dance_outcome_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_outcome_name@@DANCE_1.0'>
      <parameter type-id='f2aca470' name='outcome'/>
      <return type-id='80f4b756'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='configuration.c' language='LANG_C11'>
    <typedef-decl name='dance_config' type-id='f73f2e83' id='8b365622'/>
    <qualified-type-def type-id='8b365622' const='yes' id='538a0152'/>
    <pointer-type-def type-id='538a0152' size-in-bits='64' id='fa404fe8'/>
    <pointer-type-def type-id='8b365622' size-in-bits='64' id='94f8ff93'/>
    <function-decl name='dance_config_new' mangled-name='dance_config_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_new@@DANCE_1.0'>
      <return type-id='94f8ff93'/>
    </function-decl>
    <function-decl name='dance_config_free' mangled-name='dance_config_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_free@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='dance_config_error' mangled-name='dance_config_error' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_error@@DANCE_1.0'>
      <parameter type-id='fa404fe8' name='config'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_config_warning' mangled-name='dance_config_warning' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_warning@@DANCE_1.1'>
      <parameter type-id='fa404fe8' name='config'/>
      <parameter type-id='b59d7dce' name='index'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_config_allow' mangled-name='dance_config_allow' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_allow@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='80f4b756' name='pattern'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_deny' mangled-name='dance_config_deny' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_deny@@DANCE_1.1'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='80f4b756' name='pattern'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_allow_file' mangled-name='dance_config_allow_file' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_allow_file@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='80f4b756' name='path'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_allow_any' mangled-name='dance_config_allow_any' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_allow_any@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_allow_empty' mangled-name='dance_config_allow_empty' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_allow_empty@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_set_optional' mangled-name='dance_config_set_optional' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_set_optional@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='c894953d' name='optional'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_set_draft' mangled-name='dance_config_set_draft' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_set_draft@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='f0981eec' name='revision'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_set_unsignalled' mangled-name='dance_config_set_unsignalled' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_set_unsignalled@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='c894953d' name='accept'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_set_service' mangled-name='dance_config_set_service' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_set_service@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='80f4b756' name='label'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_add_service' mangled-name='dance_config_add_service' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_add_service@@DANCE_1.1'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='80f4b756' name='label'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_set_usages' mangled-name='dance_config_set_usages' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_set_usages@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='f0981eec' name='usage_bits'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_set_usage_list' mangled-name='dance_config_set_usage_list' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_set_usage_list@@DANCE_1.1'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='80f4b756' name='list'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_set_server_eku' mangled-name='dance_config_set_server_eku' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_set_server_eku@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='c894953d' name='accept'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_set_min_key_bits' mangled-name='dance_config_set_min_key_bits' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_set_min_key_bits@@DANCE_1.1'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='f0981eec' name='rsa_bits'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_add_ca_file' mangled-name='dance_config_add_ca_file' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_add_ca_file@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='80f4b756' name='path'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_add_resolver' mangled-name='dance_config_add_resolver' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_add_resolver@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='80f4b756' name='address'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_add_primary' mangled-name='dance_config_add_primary' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_add_primary@@DANCE_1.1'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='80f4b756' name='zone'/>
      <parameter type-id='80f4b756' name='address'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_add_trust_anchor' mangled-name='dance_config_add_trust_anchor' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_add_trust_anchor@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='80f4b756' name='path'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_add_zone_file' mangled-name='dance_config_add_zone_file' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_add_zone_file@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='80f4b756' name='path'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_set_dns_timeout' mangled-name='dance_config_set_dns_timeout' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_set_dns_timeout@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='f0981eec' name='milliseconds'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_set_max_lookups' mangled-name='dance_config_set_max_lookups' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_set_max_lookups@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='f0981eec' name='in_flight'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_set_cache_size' mangled-name='dance_config_set_cache_size' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_set_cache_size@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='b59d7dce' name='bytes'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_config_disable_dns' mangled-name='dance_config_disable_dns' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_config_disable_dns@@DANCE_1.0'>
      <parameter type-id='94f8ff93' name='config'/>
      <return type-id='573cab32'/>
    </function-decl>
    <class-decl name='dance_config' is-struct='yes' visibility='default' is-declaration-only='yes' id='f73f2e83'/>
  </abi-instr>
  <abi-instr address-size='64' path='loop.c' language='LANG_C11'>
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <typedef-decl name='dance_loop' type-id='9b78aab1' id='ed4969da'/>
    <qualified-type-def type-id='ed4969da' const='yes' id='4e22b0aa'/>
    <pointer-type-def type-id='4e22b0aa' size-in-bits='64' id='809bd980'/>
    <pointer-type-def type-id='ed4969da' size-in-bits='64' id='8a33e9c7'/>
    <pointer-type-def type-id='8a33e9c7' size-in-bits='64' id='7cb94017'/>
    <class-decl name='dance_loop' is-struct='yes' visibility='default' is-declaration-only='yes' id='9b78aab1'/>
    <function-decl name='dance_loop_new' mangled-name='dance_loop_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_loop_new@@DANCE_1.0'>
      <parameter type-id='7cb94017' name='loop'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_loop_free' mangled-name='dance_loop_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_loop_free@@DANCE_1.0'>
      <parameter type-id='8a33e9c7' name='loop'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='dance_loop_fd' mangled-name='dance_loop_fd' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_loop_fd@@DANCE_1.0'>
      <parameter type-id='809bd980' name='loop'/>
      <return type-id='95e97e5e'/>
    </function-decl>
    <function-decl name='dance_loop_process' mangled-name='dance_loop_process' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_loop_process@@DANCE_1.0'>
      <parameter type-id='8a33e9c7' name='loop'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='probe.c' language='LANG_C11'>
    <typedef-decl name='dance_probe' type-id='77f17a95' id='331114a6'/>
    <typedef-decl name='dance_ready_fn' type-id='c5c76c9c' id='acba3df8'/>
    <typedef-decl name='dance_verifier' type-id='445a2c90' id='158c40c2'/>
    <qualified-type-def type-id='331114a6' const='yes' id='59469bf6'/>
    <pointer-type-def type-id='59469bf6' size-in-bits='64' id='66275b54'/>
    <pointer-type-def type-id='331114a6' size-in-bits='64' id='1405de05'/>
    <pointer-type-def type-id='1405de05' size-in-bits='64' id='b43cc3fd'/>
    <pointer-type-def type-id='acba3df8' size-in-bits='64' id='f2d2fac5'/>
    <pointer-type-def type-id='158c40c2' size-in-bits='64' id='95192f37'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <class-decl name='dance_loop' is-struct='yes' visibility='default' is-declaration-only='yes' id='9b78aab2'/>
    <class-decl name='dance_probe' is-struct='yes' visibility='default' is-declaration-only='yes' id='77f17a95'/>
    <function-decl name='dance_probe_start' mangled-name='dance_probe_start' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_probe_start@@DANCE_1.1'>
      <parameter type-id='b43cc3fd' name='probe'/>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='8a33e9c7' name='loop'/>
      <parameter type-id='f2d2fac5' name='ready'/>
      <parameter type-id='eaa32e2f' name='context'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_probe_failure' mangled-name='dance_probe_failure' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_probe_failure@@DANCE_1.1'>
      <parameter type-id='66275b54' name='probe'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_probe_free' mangled-name='dance_probe_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_probe_free@@DANCE_1.1'>
      <parameter type-id='1405de05' name='probe'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <class-decl name='dance_verifier' is-struct='yes' visibility='default' is-declaration-only='yes' id='445a2c90'/>
  </abi-instr>
  <abi-instr address-size='64' path='result.c' language='LANG_C11'>
    <type-decl name='long int' size-in-bits='64' id='95e97e5f'/>
    <class-decl name='dance_record' size-in-bits='320' is-struct='yes' visibility='default' id='afb46900'>
      <data-member access='public' layout-offset-in-bits='0'>
        <var-decl name='usage' type-id='b96825af' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='8'>
        <var-decl name='selector' type-id='b96825af' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='16'>
        <var-decl name='matching' type-id='b96825af' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='64'>
        <var-decl name='data' type-id='e2e71ba7' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='192'>
        <var-decl name='outcome' type-id='f2aca470' visibility='default'/>
      </data-member>
      <data-member access='public' layout-offset-in-bits='256'>
        <var-decl name='note' type-id='80f4b756' visibility='default'/>
      </data-member>
    </class-decl>
    <typedef-decl name='__time_t' type-id='95e97e5f' id='65eda9c0'/>
    <typedef-decl name='__uint64_t' type-id='f0981eed' id='8910171f'/>
    <typedef-decl name='dance_record' type-id='afb46900' id='beafe651'/>
    <typedef-decl name='dance_result' type-id='19a7c330' id='4041929d'/>
    <typedef-decl name='time_t' type-id='65eda9c0' id='c9d12d66'/>
    <typedef-decl name='uint64_t' type-id='8910171f' id='9c313c2d'/>
    <qualified-type-def type-id='beafe651' const='yes' id='25bbdb41'/>
    <pointer-type-def type-id='25bbdb41' size-in-bits='64' id='d1ba6971'/>
    <qualified-type-def type-id='4041929d' const='yes' id='8b52a2cd'/>
    <pointer-type-def type-id='8b52a2cd' size-in-bits='64' id='3a1671a5'/>
    <pointer-type-def type-id='4041929d' size-in-bits='64' id='b956ad56'/>
    <function-decl name='dance_result_free' mangled-name='dance_result_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_free@@DANCE_1.0'>
      <parameter type-id='b956ad56' name='result'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='dance_result_reason' mangled-name='dance_result_reason' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_reason@@DANCE_1.0'>
      <parameter type-id='3a1671a5' name='result'/>
      <return type-id='f849cdb8'/>
    </function-decl>
    <function-decl name='dance_result_name' mangled-name='dance_result_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_name@@DANCE_1.0'>
      <parameter type-id='3a1671a5' name='result'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_result_untrusted_claim' mangled-name='dance_result_untrusted_claim' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_untrusted_claim@@DANCE_1.0'>
      <parameter type-id='3a1671a5' name='result'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_result_message' mangled-name='dance_result_message' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_message@@DANCE_1.0'>
      <parameter type-id='3a1671a5' name='result'/>
      <return type-id='80f4b756'/>
    </function-decl>
    <function-decl name='dance_result_is_temporary' mangled-name='dance_result_is_temporary' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_is_temporary@@DANCE_1.0'>
      <parameter type-id='3a1671a5' name='result'/>
      <return type-id='c894953d'/>
    </function-decl>
    <function-decl name='dance_result_alert' mangled-name='dance_result_alert' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_alert@@DANCE_1.0'>
      <parameter type-id='3a1671a5' name='result'/>
      <return type-id='95e97e5e'/>
    </function-decl>
    <function-decl name='dance_result_expires' mangled-name='dance_result_expires' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_expires@@DANCE_1.0'>
      <parameter type-id='3a1671a5' name='result'/>
      <return type-id='c9d12d66'/>
    </function-decl>
    <function-decl name='dance_result_lookup_microseconds' mangled-name='dance_result_lookup_microseconds' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_lookup_microseconds@@DANCE_1.0'>
      <parameter type-id='3a1671a5' name='result'/>
      <return type-id='9c313c2d'/>
    </function-decl>
    <function-decl name='dance_result_match' mangled-name='dance_result_match' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_match@@DANCE_1.0'>
      <parameter type-id='3a1671a5' name='result'/>
      <return type-id='d1ba6971'/>
    </function-decl>
    <function-decl name='dance_result_record' mangled-name='dance_result_record' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_record@@DANCE_1.0'>
      <parameter type-id='3a1671a5' name='result'/>
      <parameter type-id='b59d7dce' name='index'/>
      <return type-id='d1ba6971'/>
    </function-decl>
    <class-decl name='dance_result' is-struct='yes' visibility='default' is-declaration-only='yes' id='19a7c330'/>
  </abi-instr>
  <abi-instr address-size='64' path='sessionless.c' language='LANG_C11'>
    <pointer-type-def type-id='b956ad56' size-in-bits='64' id='3f731a34'/>
    <class-decl name='dance_loop' is-struct='yes' visibility='default' is-declaration-only='yes' id='9b78aab3'/>
    <class-decl name='dance_verifier' is-struct='yes' visibility='default' is-declaration-only='yes' id='445a2c91'/>
    <function-decl name='dance_verify' mangled-name='dance_verify' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_verify@@DANCE_1.0'>
      <parameter type-id='3f731a34' name='result'/>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='eede4b87' name='chain'/>
      <parameter type-id='b59d7dce' name='chain_count'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_verify_start' mangled-name='dance_verify_start' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_verify_start@@DANCE_1.0'>
      <parameter type-id='3f731a34' name='result'/>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='8a33e9c7' name='loop'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='eede4b87' name='chain'/>
      <parameter type-id='b59d7dce' name='chain_count'/>
      <parameter type-id='f2d2fac5' name='ready'/>
      <parameter type-id='eaa32e2f' name='context'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_verify_records' mangled-name='dance_verify_records' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_verify_records@@DANCE_1.0'>
      <parameter type-id='3f731a34' name='result'/>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='80f4b756' name='name'/>
      <parameter type-id='eede4b87' name='chain'/>
      <parameter type-id='b59d7dce' name='chain_count'/>
      <parameter type-id='eede4b87' name='records'/>
      <parameter type-id='b59d7dce' name='record_count'/>
      <parameter type-id='8f92235e' name='ttl'/>
      <return type-id='573cab32'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='verifier.c' language='LANG_C11'>
    <enum-decl name='dance_count' id='1b15e7b7'>
      <underlying-type type-id='9cac1fee'/>
      <enumerator name='DANCE_COUNT_CACHE_HITS' value='0'/>
      <enumerator name='DANCE_COUNT_CACHE_MISSES' value='1'/>
      <enumerator name='DANCE_COUNT_CACHE_NAMES' value='2'/>
      <enumerator name='DANCE_COUNT_CACHE_BYTES' value='3'/>
      <enumerator name='DANCE_COUNT_ALLOW_PATTERNS' value='4'/>
      <enumerator name='DANCE_COUNT_LOOKUPS' value='5'/>
      <enumerator name='DANCE_COUNT_FAILED_LOOKUPS' value='6'/>
      <enumerator name='DANCE_COUNT_WATCHES_IN_GRACE' value='7'/>
    </enum-decl>
    <typedef-decl name='dance_count' type-id='1b15e7b7' id='377222bb'/>
    <qualified-type-def type-id='95192f37' const='yes' id='fe3b6b64'/>
    <pointer-type-def type-id='fe3b6b64' size-in-bits='64' id='8589ebca'/>
    <pointer-type-def type-id='95192f37' size-in-bits='64' id='d3a52aa7'/>
    <function-decl name='dance_verifier_new_sharing' mangled-name='dance_verifier_new_sharing' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_verifier_new_sharing@@DANCE_1.2'>
      <parameter type-id='d3a52aa7' name='verifier'/>
      <parameter type-id='94f8ff93' name='config'/>
      <parameter type-id='8589ebca' name='others'/>
      <parameter type-id='b59d7dce' name='count'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_verifier_new' mangled-name='dance_verifier_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_verifier_new@@DANCE_1.0'>
      <parameter type-id='d3a52aa7' name='verifier'/>
      <parameter type-id='94f8ff93' name='config'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_verifier_reconfigure' mangled-name='dance_verifier_reconfigure' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_verifier_reconfigure@@DANCE_1.0'>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='94f8ff93' name='config'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_verifier_reload' mangled-name='dance_verifier_reload' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_verifier_reload@@DANCE_1.1'>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='94f8ff93' name='config'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_verifier_name_changed' mangled-name='dance_verifier_name_changed' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_verifier_name_changed@@DANCE_1.1'>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='80f4b756' name='name'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_verifier_free' mangled-name='dance_verifier_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_verifier_free@@DANCE_1.0'>
      <parameter type-id='95192f37' name='verifier'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='dance_verifier_count' mangled-name='dance_verifier_count' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_verifier_count@@DANCE_1.0'>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='377222bb' name='count'/>
      <return type-id='9c313c2d'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='verify.c' language='LANG_C11'>
    <function-decl name='dance_result_is_current' mangled-name='dance_result_is_current' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_result_is_current@@DANCE_1.1'>
      <parameter type-id='3a1671a5' name='result'/>
      <return type-id='c894953d'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='watch.c' language='LANG_C11'>
    <typedef-decl name='dance_watch' type-id='d2a4e79c' id='90c7f7f7'/>
    <qualified-type-def type-id='90c7f7f7' const='yes' id='99f99b87'/>
    <pointer-type-def type-id='99f99b87' size-in-bits='64' id='10f01157'/>
    <pointer-type-def type-id='90c7f7f7' size-in-bits='64' id='f688a69a'/>
    <pointer-type-def type-id='f688a69a' size-in-bits='64' id='c91e6710'/>
    <class-decl name='dance_loop' is-struct='yes' visibility='default' is-declaration-only='yes' id='9b78aab4'/>
    <class-decl name='dance_watch' is-struct='yes' visibility='default' is-declaration-only='yes' id='d2a4e79c'/>
    <function-decl name='dance_watch_new' mangled-name='dance_watch_new' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_watch_new@@DANCE_1.0'>
      <parameter type-id='c91e6710' name='watch'/>
      <parameter type-id='8a33e9c7' name='loop'/>
      <parameter type-id='3a1671a5' name='result'/>
      <parameter type-id='f0981eec' name='grace_ms'/>
      <parameter type-id='f2d2fac5' name='revoked'/>
      <parameter type-id='eaa32e2f' name='context'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_watch_recheck' mangled-name='dance_watch_recheck' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_watch_recheck@@DANCE_1.0'>
      <parameter type-id='f688a69a' name='watch'/>
      <return type-id='48b5725f'/>
    </function-decl>
    <function-decl name='dance_watch_result' mangled-name='dance_watch_result' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_watch_result@@DANCE_1.0'>
      <parameter type-id='10f01157' name='watch'/>
      <return type-id='3a1671a5'/>
    </function-decl>
    <function-decl name='dance_watch_free' mangled-name='dance_watch_free' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_watch_free@@DANCE_1.0'>
      <parameter type-id='f688a69a' name='watch'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
