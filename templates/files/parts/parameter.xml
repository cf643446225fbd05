<hudson.model.{{.Type}}ParameterDefinition>
          <name>{{.Name}}</name>
          <description>{{.Description}}</description>
          <defaultValue>{{.Default}}</defaultValue>
        </hudson.model.{{.Type}}ParameterDefinition>
