package freestyle

import (
	"context"
	"fmt"
	"path"
	"strings"

	"github.com/rosfarm/rosfarm/jenkins/internal/xmltree"
)

// transfer is an upload by the publish-over-ssh plugin.
type transfer struct {
	server    string
	directory string
	// prefix is removed from the name of each file.
	prefix   string
	patterns []string
	// onError is the result that a failed upload gives the build.
	onError Result
}

func (p *parser) transfers(n *xmltree.Node) []step {
	onError := Unstable
	if isTrue(n, "delegate", "failOnError") {
		onError = Failure
	}

	var steps []step
	for _, publisher := range children(n, "delegate", "publishers") {
		for _, t := range children(publisher, "transfers") {
			p.refuseOptions(t, "execCommand", "excludes", "flatten", "cleanRemote", "remoteDirectorySDF")
			if separator := rawText(t, "patternSeparator"); separator != "" && separator != "[, ]+" {
				p.unknown("pattern separator", separator)
			}
			steps = append(steps, transfer{
				server:    text(publisher, "configName"),
				directory: text(t, "remoteDirectory"),
				prefix:    text(t, "removePrefix"),
				patterns:  strings.Fields(strings.ReplaceAll(text(t, "sourceFiles"), ",", " ")),
				onError:   onError,
			})
		}
	}
	return steps
}

// run only sets the result when the upload fails. Like the plugin, it lets the next step run.
func (t transfer) run(ctx context.Context, b *running) error {
	if !b.outcome.Result.Usable() {
		b.printf("Nothing is uploaded to %s, as the build failed.", t.server)
		return nil
	}

	err := t.send(ctx, b)
	if ctx.Err() != nil {
		return err
	}
	b.hasResult = true
	if err != nil {
		b.worsen(t.onError, err.Error())
	}
	return nil
}

func (t transfer) send(ctx context.Context, b *running) error {
	names, err := b.match(b.Workspace, t.patterns)
	if err != nil {
		return err
	}

	prefix := b.expand(t.prefix)
	if prefix != "" {
		prefix = path.Clean(prefix) + "/"
	}
	for _, name := range names {
		rest, ok := strings.CutPrefix(name, prefix)
		if !ok {
			return fmt.Errorf("cannot upload %s: it does not start with the prefix %s", name, prefix)
		}
		remote := path.Join(b.expand(t.directory), rest)
		if err := b.Farm.Upload(ctx, t.server, b.path(name), remote); err != nil {
			return fmt.Errorf("uploading %s to %s: %w", name, t.server, err)
		}
	}
	b.printf("Files handed over for the server %s: %d", t.server, len(names))
	return nil
}

func (t transfer) script() string {
	return callLine("upload", append([]string{t.server, t.directory, t.prefix}, t.patterns...)...)
}
