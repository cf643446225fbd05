package farmtest

import (
	"os"
	"testing"
)

// SigningKeys gives gpg a home of the test's own, with a secret key for each address.
func SigningKeys(t *testing.T, addresses ...string) {
	t.Helper()
	Need(t, "gpg", "gpgconf")

	// The path of the agent's socket must be short.
	home := Must(os.MkdirTemp("", "gpg"))(t)
	t.Setenv("GNUPGHOME", home)
	t.Cleanup(func() {
		Run(t, "", "gpgconf", "--kill", "all")
		OK(t, os.RemoveAll(home))
	})
	for _, address := range addresses {
		Run(t, "", "gpg", "--batch", "--passphrase", "", "--quick-generate-key", address, "ed25519", "sign", "never")
	}
}
