type: doc-build
version: 2
documentation_type: released_manifest
upload_credential_id: upload
targets: {ubuntu: {noble: {amd64: }}}
