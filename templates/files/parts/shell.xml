<hudson.tasks.Shell>
      <command>{{.}}</command>
    </hudson.tasks.Shell>
