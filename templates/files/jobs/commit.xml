{{define "commit.purpose"}}Builds and tests each commit to {{.Repository}}.{{end}}

{{define "commit.parameters"}}
        {{template "skip-cleanup.xml" .}}
{{- end}}

{{define "commit.scm"}}
  {{template "checkout.xml" .}}
{{- end}}

{{define "commit.steps"}}
    {{template "preamble.xml" .}}
    {{template "shell.xml" script "devel.sh" .}}
{{- end}}

{{define "commit.publishers"}}
    {{template "results.xml" .}}
{{- if .Config.Source.CollateTestStats}}
    <org.jvnet.hudson.plugins.groovypostbuild.GroovyPostbuildRecorder>
      <script>
        <script>{{script "test-statistics.groovy" nil}}</script>
        <sandbox>false</sandbox>
      </script>
      <behavior>2</behavior>
    </org.jvnet.hudson.plugins.groovypostbuild.GroovyPostbuildRecorder>
    {{template "upload-publisher.xml" .Upload "docs" (print .Distro "/devel_jobs/" .Repository) "collated_test_stats" "collated_test_stats/results.yaml"}}
{{- end}}
{{- if .CheckABI}}
    {{template "abi-report.xml"}}
{{- end}}
{{- end}}
