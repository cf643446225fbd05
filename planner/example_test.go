package planner_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/example"
	"github.com/rosfarm/rosfarm/planner"
)

func Example() {
	dir, err := os.MkdirTemp("", "farm")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	if err := example.Write(dir); err != nil {
		panic(err)
	}

	farm, err := config.Load(context.Background(), filepath.Join(dir, "index.yaml"), config.Options{})
	if err != nil {
		panic(err)
	}
	arm64 := config.Target{OS: "ubuntu", Code: "noble", Arch: "arm64"}
	plan, err := planner.Make(farm, planner.Filter{Targets: []config.Target{arm64}})
	if err != nil {
		panic(err)
	}

	selection := plan.Selections[0]
	fmt.Println(selection.Decision("rover_bringup").Reason)
	fmt.Println(selection.Chain("rover_bringup"))
	// Output:
	// depends on lidar_sdk, which is blacklisted
	// [{rover_bringup lidar_driver exec} {lidar_driver lidar_sdk build}]
}
