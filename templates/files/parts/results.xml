{{/* Compiler warnings, benchmarks and test results of a workspace. */ -}}
    <io.jenkins.plugins.analysis.core.steps.IssuesRecorder>
      <analysisTools>
{{- range list "Cmake" "Gcc4" "ClangTidy"}}
        <io.jenkins.plugins.analysis.warnings.{{.}}>
          <id/>
          <name/>
          <pattern>{{if and (eq $.Workspace.BuildTool "colcon") (ne . "ClangTidy")}}ws/log/build_*/*/stdout_stderr.log{{end}}</pattern>
          <reportEncoding/>
        </io.jenkins.plugins.analysis.warnings.{{.}}>
{{- end}}
      </analysisTools>
      <sourceCodeEncoding/>
      <minimumSeverity>
        <name>LOW</name>
      </minimumSeverity>
      <filters>
        <io.jenkins.plugins.analysis.core.filter.ExcludeMessage>
          <pattern>^Manually-specified variables were not used by the project:$</pattern>
        </io.jenkins.plugins.analysis.core.filter.ExcludeMessage>
      </filters>
      <qualityGates>
{{- if or .Config.CI .Config.Notify.CompilerWarnings}}
        <io.jenkins.plugins.analysis.core.util.WarningsQualityGate>
          <threshold>1.0</threshold>
          <criticality>UNSTABLE</criticality>
          <type>TOTAL</type>
        </io.jenkins.plugins.analysis.core.util.WarningsQualityGate>
{{- end}}
      </qualityGates>
      <checksAnnotationScope>ALL</checksAnnotationScope>
      <trendChartType>AGGREGATION_TOOLS</trendChartType>
    </io.jenkins.plugins.analysis.core.steps.IssuesRecorder>
{{- with .Workspace}}{{if .BenchmarkPatterns}}
    <org.jenkinsci.plugins.benchmark.core.BenchmarkPublisher>
      <inputLocation>{{join .BenchmarkPatterns ";"}}</inputLocation>
      <schemaSelection>{{if .BenchmarkSchema}}customSchema{{else}}defaultSchema{{end}}</schemaSelection>
      <truncateStrings>true</truncateStrings>
      <altInputSchema>{{.BenchmarkSchema}}</altInputSchema>
      <altInputSchemaLocation/>
      <altThresholds/>
    </org.jenkinsci.plugins.benchmark.core.BenchmarkPublisher>
{{- end}}{{end}}
    <xunit>
      <types>
{{- range .TestReports}}
        <{{.Element}}>
          <pattern>ws/test_results/{{.Pattern}}</pattern>
          <skipNoTestFiles>true</skipNoTestFiles>
          <failIfNotNew>true</failIfNotNew>
          <deleteOutputFiles>true</deleteOutputFiles>
          <stopProcessingIfError>true</stopProcessingIfError>
        </{{.Element}}>
{{- end}}
      </types>
      <thresholds>
        <org.jenkinsci.plugins.xunit.threshold.FailedThreshold>
          <unstableThreshold>0</unstableThreshold>
        </org.jenkinsci.plugins.xunit.threshold.FailedThreshold>
      </thresholds>
      <thresholdMode>1</thresholdMode>
      <extraConfiguration>
        <testTimeMargin>3000</testTimeMargin>
        <followSymlink>true</followSymlink>
      </extraConfiguration>
    </xunit>
