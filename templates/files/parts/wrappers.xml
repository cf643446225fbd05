<buildWrappers>
{{- with .Timeout}}
    <hudson.plugins.build__timeout.BuildTimeoutWrapper>
      <strategy class="hudson.plugins.build_timeout.impl.AbsoluteTimeOutStrategy">
        <timeoutMinutes>{{.}}</timeoutMinutes>
      </strategy>
      <operationList>
        <hudson.plugins.build__timeout.operations.WriteDescriptionOperation>
          <description>Stopped after {0} minutes</description>
        </hudson.plugins.build__timeout.operations.WriteDescriptionOperation>
        <hudson.plugins.build__timeout.operations.FailOperation/>
      </operationList>
    </hudson.plugins.build__timeout.BuildTimeoutWrapper>
{{- end}}
    <hudson.plugins.timestamper.TimestamperBuildWrapper/>
{{- with .Credentials}}
    <com.cloudbees.jenkins.plugins.sshagent.SSHAgentBuildWrapper>
      <credentialIds>
{{- range .}}
        <string>{{.}}</string>
{{- end}}
      </credentialIds>
      <ignoreMissing>false</ignoreMissing>
    </com.cloudbees.jenkins.plugins.sshagent.SSHAgentBuildWrapper>
{{- end}}
{{- if or .CallsJenkins .Passwords.Bound}}
    <org.jenkinsci.plugins.credentialsbinding.impl.SecretBuildWrapper>
      <bindings>
{{- if .CallsJenkins}}
        <org.jenkinsci.plugins.credentialsbinding.impl.UsernamePasswordMultiBinding>
          <credentialsId>{{.Settings.JenkinsCredentialID}}</credentialsId>
          <usernameVariable>JENKINS_USER</usernameVariable>
          <passwordVariable>JENKINS_TOKEN</passwordVariable>
        </org.jenkinsci.plugins.credentialsbinding.impl.UsernamePasswordMultiBinding>
{{- end}}
{{- range .Passwords.Bound}}
        <org.jenkinsci.plugins.credentialsbinding.impl.UsernamePasswordMultiBinding>
          <credentialsId>{{.ID}}</credentialsId>
          <usernameVariable>{{.UserVariable}}</usernameVariable>
          <passwordVariable>{{.PasswordVariable}}</passwordVariable>
        </org.jenkinsci.plugins.credentialsbinding.impl.UsernamePasswordMultiBinding>
{{- end}}
      </bindings>
    </org.jenkinsci.plugins.credentialsbinding.impl.SecretBuildWrapper>
{{- end}}
  </buildWrappers>
