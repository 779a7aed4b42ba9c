<abi-corpus version='2.1' architecture='elf-amd-x86_64' soname='libdance-openssl.so.0'>
  <elf-function-symbols>
    <elf-symbol name='dance_openssl_client_prepare' version='DANCE_OPENSSL_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_client_set_connection_name' version='DANCE_OPENSSL_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_client_set_name' version='DANCE_OPENSSL_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_collector_prepare' version='DANCE_OPENSSL_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_collector_set_will_ask' version='DANCE_OPENSSL_1.2' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_collector_verify' version='DANCE_OPENSSL_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_result' version='DANCE_OPENSSL_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_screen' version='DANCE_OPENSSL_1.1' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_server_abandon' version='DANCE_OPENSSL_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_server_attach' version='DANCE_OPENSSL_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_server_prepare' version='DANCE_OPENSSL_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_server_set_loop' version='DANCE_OPENSSL_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
    <elf-symbol name='dance_openssl_verify' version='DANCE_OPENSSL_1.0' is-default-version='yes' type='func-type' binding='global-binding' visibility='default-visibility' is-defined='yes'/>
  </elf-function-symbols>
  <abi-instr address-size='64' path='client.c' language='LANG_C11'>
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
    <typedef-decl name='SSL' type-id='64a5a649' id='785e1b42'/>
    <typedef-decl name='SSL_CTX' type-id='f30a2633' id='6c603cd0'/>
    <typedef-decl name='dance_error' type-id='87dfed5e' id='573cab32'/>
    <type-decl name='unnamed-enum-underlying-type-32' is-anonymous='yes' size-in-bits='32' alignment-in-bits='32' id='9cac1fee'/>
    <pointer-type-def type-id='785e1b42' size-in-bits='64' id='1e269bf5'/>
    <pointer-type-def type-id='6c603cd0' size-in-bits='64' id='ef80a5d3'/>
    <qualified-type-def type-id='a84c031d' const='yes' id='9b45d938'/>
    <pointer-type-def type-id='9b45d938' size-in-bits='64' id='80f4b756'/>
    <class-decl name='ssl_ctx_st' is-struct='yes' visibility='default' is-declaration-only='yes' id='f30a2633'/>
    <class-decl name='ssl_st' is-struct='yes' visibility='default' is-declaration-only='yes' id='64a5a649'/>
    <function-decl name='dance_openssl_client_prepare' mangled-name='dance_openssl_client_prepare' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_client_prepare@@DANCE_OPENSSL_1.1'>
      <parameter type-id='ef80a5d3' name='context'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_openssl_client_set_name' mangled-name='dance_openssl_client_set_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_client_set_name@@DANCE_OPENSSL_1.0'>
      <parameter type-id='ef80a5d3' name='context'/>
      <parameter type-id='80f4b756' name='name'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_openssl_client_set_connection_name' mangled-name='dance_openssl_client_set_connection_name' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_client_set_connection_name@@DANCE_OPENSSL_1.1'>
      <parameter type-id='1e269bf5' name='ssl'/>
      <parameter type-id='80f4b756' name='name'/>
      <return type-id='573cab32'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='collector.c' language='LANG_C11'>
    <type-decl name='bool' size-in-bits='8' id='c894953d'/>
    <typedef-decl name='dance_loop' type-id='9b78aaaf' id='ed4969da'/>
    <typedef-decl name='dance_openssl_will_ask_fn' type-id='0adbd938' id='6a9b6a5a'/>
    <typedef-decl name='dance_ready_fn' type-id='c5c76c9c' id='acba3df8'/>
    <typedef-decl name='dance_result' type-id='19a7c330' id='4041929d'/>
    <typedef-decl name='dance_verifier' type-id='445a2c8f' id='158c40c2'/>
    <pointer-type-def type-id='ed4969da' size-in-bits='64' id='8a33e9c7'/>
    <pointer-type-def type-id='6a9b6a5a' size-in-bits='64' id='3824ae19'/>
    <pointer-type-def type-id='acba3df8' size-in-bits='64' id='f2d2fac5'/>
    <pointer-type-def type-id='4041929d' size-in-bits='64' id='b956ad56'/>
    <pointer-type-def type-id='b956ad56' size-in-bits='64' id='3f731a34'/>
    <pointer-type-def type-id='158c40c2' size-in-bits='64' id='95192f37'/>
    <pointer-type-def type-id='48b5725f' size-in-bits='64' id='eaa32e2f'/>
    <class-decl name='dance_loop' is-struct='yes' visibility='default' is-declaration-only='yes' id='9b78aaaf'/>
    <class-decl name='dance_verifier' is-struct='yes' visibility='default' is-declaration-only='yes' id='445a2c8f'/>
    <class-decl name='ssl_ctx_st' is-struct='yes' visibility='default' is-declaration-only='yes' id='f30a2634'/>
    <class-decl name='ssl_st' is-struct='yes' visibility='default' is-declaration-only='yes' id='64a5a64a'/>
    <type-decl name='void' id='48b5725f'/>
    <function-decl name='dance_openssl_collector_prepare' mangled-name='dance_openssl_collector_prepare' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_collector_prepare@@DANCE_OPENSSL_1.1'>
      <parameter type-id='ef80a5d3' name='context'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_openssl_collector_set_will_ask' mangled-name='dance_openssl_collector_set_will_ask' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_collector_set_will_ask@@DANCE_OPENSSL_1.2'>
      <parameter type-id='ef80a5d3' name='context'/>
      <parameter type-id='3824ae19' name='will_ask'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_openssl_collector_verify' mangled-name='dance_openssl_collector_verify' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_collector_verify@@DANCE_OPENSSL_1.1'>
      <parameter type-id='3f731a34' name='result'/>
      <parameter type-id='1e269bf5' name='ssl'/>
      <parameter type-id='95192f37' name='verifier'/>
      <parameter type-id='8a33e9c7' name='loop'/>
      <parameter type-id='f2d2fac5' name='ready'/>
      <parameter type-id='eaa32e2f' name='context'/>
      <return type-id='573cab32'/>
    </function-decl>
    <class-decl name='dance_result' is-struct='yes' visibility='default' is-declaration-only='yes' id='19a7c330'/>
    <function-type size-in-bits='64' id='0adbd938'>
      <parameter type-id='1e269bf5'/>
      <return type-id='c894953d'/>
    </function-type>
    <function-type size-in-bits='64' id='c5c76c9c'>
      <parameter type-id='eaa32e2f'/>
      <return type-id='48b5725f'/>
    </function-type>
  </abi-instr>
  <abi-instr address-size='64' path='connection.c' language='LANG_C11'>
    <class-decl name='dance_loop' is-struct='yes' visibility='default' is-declaration-only='yes' id='9b78aab0'/>
    <class-decl name='dance_verifier' is-struct='yes' visibility='default' is-declaration-only='yes' id='445a2c90'/>
    <class-decl name='ssl_st' is-struct='yes' visibility='default' is-declaration-only='yes' id='64a5a64b'/>
    <function-decl name='dance_openssl_server_attach' mangled-name='dance_openssl_server_attach' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_server_attach@@DANCE_OPENSSL_1.0'>
      <parameter type-id='1e269bf5' name='ssl'/>
      <parameter type-id='95192f37' name='verifier'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_openssl_server_set_loop' mangled-name='dance_openssl_server_set_loop' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_server_set_loop@@DANCE_OPENSSL_1.0'>
      <parameter type-id='1e269bf5' name='ssl'/>
      <parameter type-id='8a33e9c7' name='loop'/>
      <parameter type-id='f2d2fac5' name='ready'/>
      <parameter type-id='eaa32e2f' name='context'/>
      <return type-id='573cab32'/>
    </function-decl>
    <function-decl name='dance_openssl_server_abandon' mangled-name='dance_openssl_server_abandon' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_server_abandon@@DANCE_OPENSSL_1.0'>
      <parameter type-id='1e269bf5' name='ssl'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='screen.c' language='LANG_C11'>
    <type-decl name='int' size-in-bits='32' id='95e97e5e'/>
    <typedef-decl name='size_t' type-id='f0981eeb' id='b59d7dce'/>
    <type-decl name='unsigned long int' size-in-bits='64' id='f0981eeb'/>
    <class-decl name='ssl_st' is-struct='yes' visibility='default' is-declaration-only='yes' id='64a5a64c'/>
    <function-decl name='dance_openssl_screen' mangled-name='dance_openssl_screen' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_screen@@DANCE_OPENSSL_1.1'>
      <parameter type-id='95e97e5e' name='writing'/>
      <parameter type-id='95e97e5e' name='version'/>
      <parameter type-id='95e97e5e' name='content_type'/>
      <parameter type-id='eaa32e2f' name='message'/>
      <parameter type-id='b59d7dce' name='size'/>
      <parameter type-id='1e269bf5' name='ssl'/>
      <parameter type-id='eaa32e2f' name='unused'/>
      <return type-id='48b5725f'/>
    </function-decl>
  </abi-instr>
  <abi-instr address-size='64' path='server.c' language='LANG_C11'>
    <typedef-decl name='X509_STORE_CTX' type-id='bce79bad' id='06f6ecdc'/>
    <pointer-type-def type-id='06f6ecdc' size-in-bits='64' id='a3e33309'/>
    <qualified-type-def type-id='4041929d' const='yes' id='8b52a2cd'/>
    <pointer-type-def type-id='8b52a2cd' size-in-bits='64' id='3a1671a5'/>
    <class-decl name='ssl_ctx_st' is-struct='yes' visibility='default' is-declaration-only='yes' id='f30a2635'/>
    <class-decl name='ssl_st' is-struct='yes' visibility='default' is-declaration-only='yes' id='64a5a64d'/>
    <class-decl name='x509_store_ctx_st' is-struct='yes' visibility='default' is-declaration-only='yes' id='bce79bad'/>
    <function-decl name='dance_openssl_verify' mangled-name='dance_openssl_verify' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_verify@@DANCE_OPENSSL_1.0'>
      <parameter type-id='a3e33309' name='store'/>
      <return type-id='95e97e5e'/>
    </function-decl>
    <function-decl name='dance_openssl_result' mangled-name='dance_openssl_result' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_result@@DANCE_OPENSSL_1.0'>
      <parameter type-id='1e269bf5' name='ssl'/>
      <return type-id='3a1671a5'/>
    </function-decl>
    <function-decl name='dance_openssl_server_prepare' mangled-name='dance_openssl_server_prepare' visibility='default' binding='global' size-in-bits='64' elf-symbol-id='dance_openssl_server_prepare@@DANCE_OPENSSL_1.0'>
      <parameter type-id='ef80a5d3' name='context'/>
      <return type-id='573cab32'/>
    </function-decl>
  </abi-instr>
</abi-corpus>
