package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/rosfarm/rosfarm/config/diag"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// The escapes of GitHub's workflow commands.
var (
	annotationText     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	annotationProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// annotate prints problems as GitHub's workflow commands.
func annotate(w io.Writer, problems []diag.Diagnostic) error {
	workingFolder, err := os.Getwd()
	if err != nil {
		return err
	}
	for _, d := range problems {
		properties := annotationProperties(d, workingFolder)
		fmt.Fprintf(w, "::%s %s::%s\n", d.Severity, properties, annotationText.Replace(d.Message))
	}
	return nil
}

// annotationProperties returns a problem's place and title.
func annotationProperties(d diag.Diagnostic, workingFolder string) string {
	title := "title=" + strings.TrimSpace("rosfarm "+d.Code)
	if d.File == "" {
		return title
	}

	file := pathInCheckout(d.File, workingFolder)
	line := max(d.Line, 1)
	column := max(d.Col, 1)
	return fmt.Sprintf("file=%s,line=%d,col=%d,%s", annotationProperty.Replace(file), line, column, title)
}

// pathInCheckout returns a file's path as GitHub wants it: from the top of its
// git repository, or outside any from the working folder.
func pathInCheckout(file, workingFolder string) string {
	location := file
	if inCommit, err := fetch.AtRevision(file, "HEAD"); err == nil {
		location = inCommit.String()
	}
	if inGit := fetch.InGit(location); inGit != nil {
		return inGit.Path
	}
	if relative, err := filepath.Rel(workingFolder, file); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return file
}
