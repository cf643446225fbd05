type: doc-build
version: 2
repositories: !include repositories.yaml
upload_credential_id: upload
upload_root: /srv/it's "docs" & $more
targets: {ubuntu: {noble: {amd64: }}}
