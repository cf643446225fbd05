package e2e_test

import (
	"testing"
	"time"

	"github.com/rosfarm/rosfarm/testdata/e2e"
)

// BenchmarkBesidePeerScript builds one package in turns with ros_buildfarm's script.
// That script has no install test, so the ratio is also given without ours.
func BenchmarkBesidePeerScript(b *testing.B) {
	const pkg = "ros_workspace"
	farm := e2e.New(b)
	farm.Add(b, pkg)
	script := farm.PeerScript(b, pkg)

	// This warms the layers of both.
	farm.RunPeerScript(b, script)
	runReleases(b, farm, 0, pkg)

	var peer, ours, install float64
	for b.Loop() {
		start := time.Now()
		farm.RunPeerScript(b, script)
		peer += time.Since(start).Seconds()

		start = time.Now()
		run := runReleases(b, farm, 0, pkg, "--force")
		ours += time.Since(start).Seconds()
		install += run.jobs[pkg+" install"].Seconds
	}

	b.ReportMetric(0, "ns/op")
	b.ReportMetric(peer/float64(b.N), "peer-s")
	b.ReportMetric(ours/float64(b.N), "run-s")
	b.ReportMetric(ours/peer, "ratio")
	b.ReportMetric((ours-install)/peer, "ratio-without-install")

	start := time.Now()
	runReleases(b, farm, 0, pkg)
	b.ReportMetric(time.Since(start).Seconds(), "unchanged-s")
}
