{{define "import.purpose"}}Moves uploaded packages into the building repository. Do not abort it: the repository would stay locked.{{end}}

{{define "import.parameters"}}
        {{template "parameter.xml" .Text "subfolder" "" "The folder in the queue"}}
        {{template "parameter.xml" .Text "debian_package_name" "" "The package to import"}}
{{- end}}

{{define "import.scm"}}
  {{template "tools-checkout.xml" .}}
{{- end}}

{{define "import.steps"}}
    {{template "shell.xml" script "import.sh" .}}
{{- end}}

{{define "import.publishers"}}
    {{template "describe-build.xml" `Importing package: (\S+)`}}
{{- with .Recipients}}
    <hudson.plugins.emailext.ExtendedEmailPublisher>
      <recipientList>{{.}}</recipientList>
      <contentType>default</contentType>
      <defaultSubject>$DEFAULT_SUBJECT</defaultSubject>
      <defaultContent>$DEFAULT_CONTENT</defaultContent>
      <configuredTriggers>
{{- range list "Failure" "Unstable"}}
        <hudson.plugins.emailext.plugins.trigger.{{.}}Trigger>
          <email>
            <subject>$PROJECT_DEFAULT_SUBJECT</subject>
            <body>$PROJECT_DEFAULT_CONTENT</body>
            <contentType>project</contentType>
            <recipientProviders>
              <hudson.plugins.emailext.plugins.recipients.ListRecipientProvider/>
            </recipientProviders>
          </email>
        </hudson.plugins.emailext.plugins.trigger.{{.}}Trigger>
{{- end}}
      </configuredTriggers>
    </hudson.plugins.emailext.ExtendedEmailPublisher>
{{- end}}
{{- end}}
