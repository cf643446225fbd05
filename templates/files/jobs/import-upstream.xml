{{define "import-upstream.purpose"}}Imports third-party packages. Do not abort it: the repository would stay locked.{{end}}

{{define "import-upstream.parameters"}}
{{- if eq .Format "deb"}}
        {{template "parameter.xml" .Text "config_file" "/home/jenkins-agent/reprepro_config/ros_bootstrap.yaml" "reprepro-updater files that say what to import"}}
        {{template "parameter.xml" .Flag "EXECUTE_IMPORT" false "Import for real; otherwise only print"}}
        {{template "parameter.xml" .Flag "IMPORT_TO_BUILDING" true "Import into building"}}
        {{template "parameter.xml" .Flag "IMPORT_TO_TESTING" true "Import into testing"}}
        {{template "parameter.xml" .Flag "IMPORT_TO_MAIN" true "Import into main"}}
{{- else}}
        {{template "parameter.xml" .Text "repo_list_file" "/home/jenkins-agent/ros_bootstrap_rpm_urls.txt" "Files that list the URLs to import from"}}
{{- end}}
{{- end}}

{{define "import-upstream.scm"}}
  {{template "tools-checkout.xml" .}}
{{- end}}

{{define "import-upstream.steps"}}
    {{template "shell.xml" script "import-upstream.sh" .}}
{{- end}}
