package doctor

import (
	"context"
	"net/http"
	"time"

	"github.com/rosfarm/rosfarm/config"
	"github.com/rosfarm/rosfarm/config/fetch"
)

// checkPassword reports a URL that can be read here only with the user's own
// password, while the jobs get none for it. below is the path of a file to try.
func (f *Findings) checkPassword(ctx context.Context, check Check, farm *config.Farm, url, below string) {
	_, _, err := fetch.Password(url)
	if err != nil || farm.Settings.Credentials.For(url) != nil || !refusesStrangers(ctx, url+below) {
		return
	}
	f.add(Finding{
		Check:   check,
		Status:  Unknown, // the server may know the agents by their address
		Subject: url,
		Message: url + " wants a password, and the index names no credential for it",
		Advice:  "Keep the password in a Jenkins credential, and name that under credentials in the rosfarm section.",
	})
}

func refusesStrangers(ctx context.Context, url string) bool {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, url, nil)
	if err != nil {
		return false
	}
	client := http.Client{Timeout: 30 * time.Second}
	response, err := client.Do(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	return response.StatusCode == http.StatusUnauthorized
}
