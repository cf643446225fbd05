{{template "parameter.xml" .Flag "skip_cleanup" false "Keep the build's files on the agent"}}
