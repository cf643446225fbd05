{{/* root is for rsync, quoted_root for the shell that ssh starts. */ -}}
{{$root := print .Config.Doc.UploadRoot (and .Distro "/") .Distro -}}
server={{print .Config.Doc.UploadUser "@" .Config.Doc.UploadHost}}
root={{$root}}
quoted_root={{word $root}}
