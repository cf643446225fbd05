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
{{- if eq .Type "xml"}}
            <hudson.plugins.plot.XMLSeries>
              <file>{{.File}}</file>
              <fileType>xml</fileType>
              <label/>
              <url>{{.URL}}</url>
              <xpathString>{{or .Value "//*[not(*)]"}}</xpathString>
              <nodeTypeString>NODESET</nodeTypeString>
            </hudson.plugins.plot.XMLSeries>
{{- else if eq .Type "properties"}}
            <hudson.plugins.plot.PropertiesSeries>
              <file>{{.File}}</file>
              <fileType>properties</fileType>
              <label>{{or .Value .File}}</label>
            </hudson.plugins.plot.PropertiesSeries>
{{- else}}
            <hudson.plugins.plot.CSVSeries>
              <file>{{.File}}</file>
              <fileType>{{.Type}}</fileType>
              <label/>
              <url>{{.URL}}</url>
              <inclusionFlag>{{.Selection}}</inclusionFlag>
              <exclusionValues>{{.Value}}</exclusionValues>
              <exclusionValuesList class="java.util.Arrays$ArrayList">
                <a class="string-array">{{range .Values}}<string>{{.}}</string>{{end}}</a>
              </exclusionValuesList>
{{- if eq .Selection "INCLUDE_BY_STRING" "EXCLUDE_BY_STRING"}}
              <strExclusionSet>{{range .Values}}<string>{{.}}</string>{{end}}</strExclusionSet>
{{- else}}
              <colExclusionSet>{{range .Columns}}<int>{{.}}</int>{{end}}</colExclusionSet>
{{- end}}
              <displayTableFlag>true</displayTableFlag>
            </hudson.plugins.plot.CSVSeries>
{{- end}}
{{- end}}
          </series>
        </hudson.plugins.plot.Plot>
{{- end}}
      </plots>
    </hudson.plugins.plot.PlotPublisher>
