{{/* What every step of a job with passwords starts with. The shell traces what it expands, so it expands none. */ -}}
# sign_in VARIABLE URL USER_VARIABLE PASSWORD_VARIABLE tells rosfarm and git where the password for a URL is.
# The empty helper keeps git's other helpers from storing it.
sign_in() {
  printenv "$4" >/dev/null || { echo "$4 must hold the password for $2." >&2; exit 1; }
  export "$1=$2"
  helper="!f() { printf \"username=%s\\npassword=%s\\n\" \"\$$3\" \"\$$4\"; }; f"
  # shellcheck disable=SC2089,SC2090
  export GIT_CONFIG_PARAMETERS="${GIT_CONFIG_PARAMETERS:+$GIT_CONFIG_PARAMETERS }'credential.$2.helper=' 'credential.$2.helper=$helper'"
}
{{- range .Bound}}
sign_in {{.URLVariable}} {{.URL}} {{.UserVariable}} {{.PasswordVariable}}
{{- end}}
