package config_test

import (
	"fmt"
	"testing"

	"github.com/rosfarm/rosfarm/config"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

func TestDistributionsThatTheFarmDoesNotBuild(t *testing.T) {
	const others = `distributions:
  rolling: {distribution: [distribution.yaml], distribution_type: ros2}
  iron: {distribution: [absent.yaml], distribution_type: ros2}
  sour: {distribution: [absent.yaml], distribution_type: ros1}
  typeless: {distribution: [absent.yaml]}
`
	index := ft.Small("a", "").Edit("rosdistro.yaml", "distributions:\n", others).Write(t)

	for _, c := range []struct {
		opts config.Options
		want string
	}{
		{config.Options{}, "test after rolling, read; "},
		{
			config.Options{AllDistros: true, Distros: []string{"rolling"}},
			"iron after ; rolling after iron, read; sour after ; test after rolling; typeless after test; ",
		},
	} {
		got := ""
		for _, d := range ft.Must(config.Load(t.Context(), index, c.opts))(t).Distributions {
			got += fmt.Sprintf("%s after %s", d.Name, d.Previous)
			if d.Contents != nil {
				got += ", read"
			}
			got += "; "
		}
		if got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}
