{{define "cache.purpose"}}Updates and publishes the cache of {{.Distro}}, and reconfigures the farm when it changed.{{end}}

{{define "cache.steps"}}
    {{template "shell.xml" script "cache.sh" .}}
    {{template "upload-step.xml" .Upload "rosdistro_cache" "" "cache" "cache/*.gz"}}
    <hudson.plugins.parameterizedtrigger.TriggerBuilder>
      <configs>
        <hudson.plugins.parameterizedtrigger.BlockableBuildTriggerConfig>
          <configs>
            <hudson.plugins.parameterizedtrigger.FileBuildParameters>
              <propertiesFile>cache/changed</propertiesFile>
              <failTriggerOnMissing>true</failTriggerOnMissing>
            </hudson.plugins.parameterizedtrigger.FileBuildParameters>
          </configs>
          <projects>{{.Calls}}</projects>
          <condition>ALWAYS</condition>
          <triggerWithNoParameters>true</triggerWithNoParameters>
        </hudson.plugins.parameterizedtrigger.BlockableBuildTriggerConfig>
      </configs>
    </hudson.plugins.parameterizedtrigger.TriggerBuilder>
    {{template "shell.xml" script "cache-verdict.sh" .}}
{{- end}}
