# What "rosfarm release" needs to know. No job reads this file.
distribution: {{text .Distro}}
# Where the copies of the official distribution and of rosdep's rules come from.
from: {{text .From}}
rosdep:
{{- range .Rosdep}}
- {{text .}}
{{- end}}
# Where jobs clone the repositories in releases/, once you host them.
# release_url: https://git.example.org/releases/{package}.git
