type: doc-build
version: 2
documentation_type: rosdoc2
doc_tag_index_repository: {type: git, url: 'https://git.example.org/tags & more.git', version: main}
repositories: !include repositories.yaml
upload_credential_id: upload
upload_root: /srv/it's "docs" & $more
targets:
  _config: {custom_rosdep_urls: [http://example.org/rosdep.yaml]}
  ubuntu: {noble: {amd64: }}
