{{/* The properties of every job. Parameters follow in the job's own template. */ -}}
    <jenkins.model.BuildDiscarderProperty>
      <strategy class="hudson.tasks.LogRotator">
        <daysToKeep>{{.Keep.Days}}</daysToKeep>
        <numToKeep>{{.Keep.Builds}}</numToKeep>
        <artifactDaysToKeep>-1</artifactDaysToKeep>
        <artifactNumToKeep>{{.Keep.Artifacts}}</artifactNumToKeep>
      </strategy>
    </jenkins.model.BuildDiscarderProperty>
    <org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
      <requeueJob>true</requeueJob>
    </org.jenkinsci.plugins.requeuejob.RequeueJobProperty>
{{- with .ProjectURL}}
    <com.coravy.hudson.plugins.github.GithubProjectProperty>
      <projectUrl>{{.}}</projectUrl>
    </com.coravy.hudson.plugins.github.GithubProjectProperty>
{{- end}}
{{- with .Priority}}
    <jenkins.advancedqueue.priority.strategy.PriorityJobProperty>
      <useJobPriority>true</useJobPriority>
      <priority>{{.}}</priority>
    </jenkins.advancedqueue.priority.strategy.PriorityJobProperty>
{{- end}}
{{- if gt .Weight 1}}
    <hudson.plugins.heavy__job.HeavyJobProperty>
      <weight>{{.Weight}}</weight>
    </hudson.plugins.heavy__job.HeavyJobProperty>
{{- end}}
