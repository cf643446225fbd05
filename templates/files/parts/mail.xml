{{if or .Recipients .Committers}}
    <hudson.tasks.Mailer>
      <recipients>{{.Recipients}}</recipients>
      <dontNotifyEveryUnstableBuild>false</dontNotifyEveryUnstableBuild>
      <sendToIndividuals>{{.Committers}}</sendToIndividuals>
    </hudson.tasks.Mailer>
{{- end}}
