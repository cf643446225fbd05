package freestyle

import (
	"context"
	"fmt"
	"strings"
)

// benchmarks fails a build that left no benchmark result, as the plugin does. It does not read them.
type benchmarks struct{ patterns []string }

const benchmarksStay note = "Benchmark results stay in the workspace."

func (m benchmarks) run(ctx context.Context, b *running) error {
	names, err := b.match(b.Workspace, m.patterns)
	if err != nil {
		return err
	}
	if len(names) == 0 && len(m.patterns) > 0 {
		return fmt.Errorf("no benchmark result matches %s", strings.Join(m.patterns, ", "))
	}
	return benchmarksStay.run(ctx, b)
}

func (benchmarks) script() string { return benchmarksStay.script() }
