# Any status but 0 fails the build, so that the next step does not sync.
{{.Settings.Binary}} sync check {{.Settings.IndexURL}} {{.Args}}
