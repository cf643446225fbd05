{{if .Config.SharedCcache}} \
  -v "$HOME/.ccache:/home/buildfarm/.ccache"{{if .Config.CI}} -e CCACHE_DIR=/home/buildfarm/.ccache{{end}}
{{- end}}
