package jenkins

import (
	"slices"
	"strings"
	"sync"

	"github.com/hashicorp/go-multierror"
)

// answer is what came of the visit to one controller.
type answer[Result any] struct {
	// client is nil if the controller has none, and err then says why.
	client *Client
	result Result
	err    error
}

// visitAll calls visit for all the controllers at once, so that the trouble of one
// neither stops nor delays another. It sends each answer as it comes, and then closes the channel.
func visitAll[Result any](
	controllers []farmController, visit func(farmController) (Result, error),
) <-chan answer[Result] {
	answers := make(chan answer[Result], len(controllers))

	var visits sync.WaitGroup
	for _, controller := range controllers {
		if controller.err != nil {
			answers <- answer[Result]{err: controller.err}
			continue
		}
		visits.Go(func() {
			result, err := visit(controller)
			answers <- answer[Result]{client: controller.client, result: result, err: err}
		})
	}

	go func() {
		visits.Wait()
		close(answers)
	}()
	return answers
}

// failures gathers the errors of several controllers.
type failures []error

// add ignores nil, and an error that another controller has had too, such as a bad --ca-file.
func (f *failures) add(err error) {
	if err == nil {
		return
	}
	same := func(other error) bool { return other.Error() == err.Error() }
	if !slices.ContainsFunc(*f, same) {
		*f = append(*f, err)
	}
}

// err returns them as one error, or nil. Their order does not depend on which controller was quicker.
func (f failures) err() error {
	byMessage := func(a, b error) int { return strings.Compare(a.Error(), b.Error()) }
	return multierror.Append(nil, slices.SortedFunc(slices.Values(f), byMessage)...).ErrorOrNil()
}
