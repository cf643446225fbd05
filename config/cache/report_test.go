package cache_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/config/cache"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestLongListsAreCutShort(t *testing.T) {
	status := cache.Status{Cache: "cache.yaml", Stale: true, Reasons: slices.Repeat([]string{"a reason"}, 25)}

	short := status.Text(false)
	ft.Contains(t, short, "cache.yaml: stale\n  a reason\n", "  ... and 5 more (-v lists them)\n")
	assertEqual(t, "reasons shown", strings.Count(short, "a reason"), 20)
	assertEqual(t, "reasons shown with -v", strings.Count(status.Text(true), "a reason"), 25)
}
