{{/* The checkout of a source or doc entry. */ -}}
{{$directory := print "ws/src/" .Repository -}}
{{$credential := or .CheckoutCredential .Farm.GitCredentialID -}}
{{if .Type.Traits.PullRequests -}}
  {{template "git.xml" .Git .URL "${sha1}" $directory $credential .Version}}
{{- else if eq .Checkout.Type "git" -}}
  {{template "git.xml" .Git .URL .Version $directory $credential ""}}
{{- else if eq .Checkout.Type "hg" -}}
  <scm class="hudson.plugins.mercurial.MercurialSCM">
    <installation>Default</installation>
    <source>{{.URL}}</source>
    <modules/>
    <revisionType>BRANCH</revisionType>
    <revision>{{.Version}}</revision>
    <subdir>{{$directory}}</subdir>
{{- with .CheckoutCredential}}
    <credentialsId>{{.}}</credentialsId>
{{- end}}
  </scm>
  <scmCheckoutRetryCount>2</scmCheckoutRetryCount>
{{- else -}}
  <scm class="hudson.scm.SubversionSCM">
    <locations>
      <hudson.scm.SubversionSCM_-ModuleLocation>
        <remote>{{.URL}}</remote>
{{- with .CheckoutCredential}}
        <credentialsId>{{.}}</credentialsId>
{{- end}}
        <local>{{$directory}}</local>
        <depthOption>infinity</depthOption>
      </hudson.scm.SubversionSCM_-ModuleLocation>
    </locations>
    <workspaceUpdater class="hudson.scm.subversion.UpdateUpdater"/>
  </scm>
  <scmCheckoutRetryCount>2</scmCheckoutRetryCount>
{{- end}}
