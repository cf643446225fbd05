<scm class="hudson.plugins.git.GitSCM">
    <configVersion>2</configVersion>
    <userRemoteConfigs>
      <hudson.plugins.git.UserRemoteConfig>
        <url>{{.URL}}</url>
{{- if .MergeInto}}
        <refspec>+refs/pull/*:refs/remotes/origin/pr/*</refspec>
{{- end}}
{{- with .Credential}}
        <credentialsId>{{.}}</credentialsId>
{{- end}}
      </hudson.plugins.git.UserRemoteConfig>
    </userRemoteConfigs>
    <branches>
      <hudson.plugins.git.BranchSpec>
        <name>{{.Branch}}</name>
      </hudson.plugins.git.BranchSpec>
    </branches>
    <extensions>
      <hudson.plugins.git.extensions.impl.RelativeTargetDirectory>
        <relativeTargetDir>{{.Directory}}</relativeTargetDir>
      </hudson.plugins.git.extensions.impl.RelativeTargetDirectory>
{{- if .Wipe}}
      <hudson.plugins.git.extensions.impl.WipeWorkspace/>
{{- end}}
{{- if .MergeInto}}
      <hudson.plugins.git.extensions.impl.PreBuildMerge>
        <options>
          <mergeRemote>origin</mergeRemote>
          <mergeTarget>{{.MergeInto}}</mergeTarget>
          <mergeStrategy>default</mergeStrategy>
          <fastForwardMode>FF</fastForwardMode>
        </options>
      </hudson.plugins.git.extensions.impl.PreBuildMerge>
{{- else if not .Full}}
      <hudson.plugins.git.extensions.impl.CloneOption>
        <shallow>true</shallow>
      </hudson.plugins.git.extensions.impl.CloneOption>
{{- end}}
      <hudson.plugins.git.extensions.impl.SubmoduleOption>
        <recursiveSubmodules>true</recursiveSubmodules>
      </hudson.plugins.git.extensions.impl.SubmoduleOption>
    </extensions>
  </scm>
  <scmCheckoutRetryCount>2</scmCheckoutRetryCount>
