type: doc-build
version: 2
documentation_type: make_target
doc_repositories: [https://git.example.org/manual.git]
install_apt_packages: [graphviz]
install_pip_packages: [sphinx]
upload_credential_id: upload
targets: {ubuntu: {noble: {amd64: }}}
