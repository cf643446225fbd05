type: release-build
version: 2
abi_incompatibility_assumed: true
package_ignore_list: [licensed]
repositories:
  urls: [http://repo.example.org/rhel/building/$releasever/$basearch/]
  keys: ['']
sync: {auto_trigger_main: true}
target_repository: http://repo.example.org/rhel/building
upload_credential_id: upload
upload_host: repo.example.org
targets: {rhel: {9: {x86_64: }}}
