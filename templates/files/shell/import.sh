{{template "reprepro.sh"}}
python3 -u "$scripts/include_folder.py" --folder {{.Config.Release.TargetQueue}}/"${subfolder:?}" \
  --package "$debian_package_name" --delete-folder --commit{{if .Config.Release.RebuildDependants}} --invalidate{{end}}
