package phrase_test

import (
	"fmt"

	"github.com/rosfarm/rosfarm/planner/phrase"
)

func ExampleCount() {
	fmt.Println(phrase.Count(1, "job"))
	fmt.Println(phrase.Count(0, "job"))
	fmt.Println(phrase.Count(2, "repository"))
	// Output:
	// 1 job
	// 0 jobs
	// 2 repositories
}

func ExampleList() {
	items := []string{"a", "b", "c"}
	fmt.Println(phrase.List(items, 2))
	fmt.Println(phrase.List(items, -1))
	// Output:
	// a, b and 1 more
	// a, b, c
}

func ExampleMarkdown() {
	fmt.Println(phrase.Markdown("_ros_base_ | <b> @team me@example.org"))
	// Output:
	// \_ros_base\_ \| &lt;b> @&#8203;team me@example.org
}
