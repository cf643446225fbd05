rm -f "$WORKSPACE/go-ahead"
status=0
{{.Settings.Binary}} sync check {{.Settings.IndexURL}} {{.Args}} &&
  {{.Settings.Binary}} sync check {{.Settings.IndexURL}} {{.Args}} --unattended --job {{.Name}} ||
  status=$?

# Status 2 is the answer no, which is no failure.
case $status in
0) echo automatic=true >"$WORKSPACE/go-ahead" ;;
2) echo 'The sync to main is not started.' ;;
*) exit "$status" ;;
esac
