{{define "ci.purpose"}}Builds and tests the workspace {{.Build}} on {{.Target}}.{{end}}

{{define "ci.properties"}}
{{- with .Config.CI.AuthorizationXML}}
    <hudson.security.AuthorizationMatrixProperty>
      {{markup .}}
    </hudson.security.AuthorizationMatrixProperty>
{{- end}}
{{- with .Overlays}}
    <hudson.plugins.copyartifact.CopyArtifactPermissionProperty>
      <projectNameList>
{{- range .}}
        <string>{{.}}</string>
{{- end}}
      </projectNameList>
    </hudson.plugins.copyartifact.CopyArtifactPermissionProperty>
{{- end}}
{{- end}}

{{define "ci.parameters"}}
        {{template "skip-cleanup.xml" .}}
        {{template "parameter.xml" .Text "repos_file_urls" (join .Config.CI.ReposFiles " ") "URLs of .repos files to build"}}
        {{template "parameter.xml" .Text "repository_names" (join .Config.CI.RepositoryNames " ") "Repositories of the distribution to build"}}
        {{template "parameter.xml" .Text "package_names" (join .Config.CI.PackageNames " ") "Released packages to build"}}
        {{template "parameter.xml" .Flag "package_dependencies" .Config.CI.PackageDependencies "Also build the dependencies of package_names"}}
        {{template "parameter.xml" .Text "install_packages" (join .Config.CI.InstallPackages " ") "System packages to install first"}}
        {{template "parameter.xml" .Text "test_branch" .Config.CI.TestBranch "A branch to prefer in every repository that has it"}}
        {{template "parameter.xml" .Text "package_selection_args" .Config.CI.SelectionArgs "colcon arguments that select packages; empty selects all"}}
        {{template "parameter.xml" .Text "build_tool_args" .Config.CI.BuildArgs "Arguments for building"}}
        {{template "parameter.xml" .Text "build_tool_test_args" .Config.CI.TestArgs "Arguments for testing"}}
        {{template "parameter.xml" .Flag "single_stage" .Config.CI.SingleStage "Skip the separate build and install stage"}}
{{- end}}

{{define "ci.steps"}}
    {{template "preamble.xml" .}}
{{- range $i, $job := .Underlays}}
    <hudson.plugins.copyartifact.CopyArtifact>
      <project>{{$job}}</project>
      <filter>*.tar.bz2</filter>
      <target>underlay{{add $i 1}}</target>
      <selector class="hudson.plugins.copyartifact.StatusBuildSelector"/>
    </hudson.plugins.copyartifact.CopyArtifact>
{{- end}}
    {{template "shell.xml" script "ci.sh" .}}
{{- end}}

{{define "ci.publishers"}}
    {{template "results.xml" .}}
    <hudson.tasks.ArtifactArchiver>
      <artifacts>{{.Archive}}.tar.bz2,{{.Archive}}-CHECKSUM
{{- range .Config.CI.ArchiveFiles}},{{.}}{{end}}{{range .Config.CI.Images}}{{range .Values}},{{.}}{{end}}{{end}}</artifacts>
      <allowEmptyArchive>false</allowEmptyArchive>
      <defaultExcludes>true</defaultExcludes>
      <caseSensitive>true</caseSensitive>
      <followSymlinks>true</followSymlinks>
    </hudson.tasks.ArtifactArchiver>
{{- with .Config.CI.UploadDirectory}}
    {{template "upload-publisher.xml" $.Upload "ci_archives" . "" (print $.Archive ".tar.bz2 " $.Archive "-CHECKSUM")}}
{{- end}}
{{- with .Config.CI.Images}}
    <org.jenkinsci.plugins.imagegallery.ImageGalleryRecorder>
      <imageGalleries>
{{- range .}}
        <org.jenkinsci.plugins.imagegallery.imagegallery.ArchivedImagesGallery>
          <title>{{.Name}}</title>
          <includes>{{join .Values ","}}</includes>
          <imageWidthText/>
          <markBuildAsUnstableIfNoArchivesFound>false</markBuildAsUnstableIfNoArchivesFound>
        </org.jenkinsci.plugins.imagegallery.imagegallery.ArchivedImagesGallery>
{{- end}}
      </imageGalleries>
    </org.jenkinsci.plugins.imagegallery.ImageGalleryRecorder>
{{- end}}
{{- with .Config.CI.Plots}}
    {{template "plots.xml" .}}
{{- end}}
{{- end}}
