{{if eq .Format "deb" -}}
{{template "reprepro.sh"}}
commit=
if [ "$EXECUTE_IMPORT" = true ]; then commit=--commit; fi

# import_into REPOSITORY WANTED
import_into() {
  if [ "$2" = true ]; then python3 -u "$scripts/import_upstream.py" "$1" $config_file $commit; fi
}
import_into ubuntu_building "$IMPORT_TO_BUILDING"
import_into ubuntu_testing "$IMPORT_TO_TESTING"
import_into ubuntu_main "$IMPORT_TO_MAIN"
{{- else -}}
# import_for OS CODE ARCH_OPTION... syncs into each stage, once for each line of the lists.
# A line is a URL and its options, such as --sync-pattern. xargs would join one that
# ends in a blank to the next.
import_for() {
  os=$1 code=$2
  shift 2
  lines=$(sed -e "s/[$]distname/$os/g" -e "s/[$]releasever/$code/g" \
    -e 's/[[:space:]]*$//' -e '/^[[:space:]]*#/d' ${repo_list_file:?})
  : "${lines:?the lists name no URL}"
  for stage in building testing main; do
    printf '%s\n' "$lines" |
      xargs -L 1 createrepo-agent "/var/repos/$os/$stage/$code/" --invalidate-family --arch=SRPMS "$@" --sync
  done
}
{{- range .Platforms}}
import_for {{.OS}} {{.Code}}{{range .Arches}} --arch={{.}}{{end}}
{{- end}}
{{- end}}
