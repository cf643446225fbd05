{{/* The pattern for failed builds cannot match, which keeps the timeout's note. */ -}}
    <hudson.plugins.descriptionsetter.DescriptionSetterPublisher>
      <regexp>{{.}}</regexp>
      <regexpForFailed>(?!)</regexpForFailed>
    </hudson.plugins.descriptionsetter.DescriptionSetterPublisher>
