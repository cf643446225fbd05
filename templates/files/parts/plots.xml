<hudson.plugins.plot.PlotPublisher>
      <plots>
{{- range .}}
        <hudson.plugins.plot.Plot>
          <group>{{.Group}}</group>
          <title>{{.Title}}</title>
          <description>{{.Description}}</description>
          <style>{{.Style}}</style>
          <csvFileName>{{.CSVName}}</csvFileName>
          <numBuilds>{{with .Builds}}{{.}}{{end}}</numBuilds>
          <yaxis>{{.YAxisLabel}}</yaxis>
          <yaxisMinimum>{{.YMinimum}}</yaxisMinimum>
          <yaxisMaximum>{{.YMaximum}}</yaxisMaximum>
          <exclZero>{{.ExcludeZero}}</exclZero>
          <series>
{{- range .Series}}
            <hudson.plugins.plot.CSVSeries>
              <file>{{.File}}</file>
              <fileType>{{.Type}}</fileType>
              <label/>
              <url>{{.URL}}</url>
              <inclusionFlag>{{.Selection}}</inclusionFlag>
              <exclusionValues>{{.Value}}</exclusionValues>
              <exclusionValuesList class="java.util.Arrays$ArrayList">
                <a class="string-array"><string>{{.Value}}</string></a>
              </exclusionValuesList>
              <colExclusionSet>{{range .Columns}}<int>{{.}}</int>{{end}}</colExclusionSet>
              <displayTableFlag>true</displayTableFlag>
            </hudson.plugins.plot.CSVSeries>
{{- end}}
          </series>
        </hudson.plugins.plot.Plot>
{{- end}}
      </plots>
    </hudson.plugins.plot.PlotPublisher>
