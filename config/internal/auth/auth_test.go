package auth_test

import (
	"net/url"
	"testing"

	"github.com/rosfarm/rosfarm/config/internal/auth"
)

func TestLookalikeHostGetsNothing(t *testing.T) {
	t.Setenv("HOME", t.TempDir())
	t.Setenv("ROSFARM_AUTH_GITS_EXAMPLE", "token")
	t.Setenv("ROSFARM_AUTH_BÜCHER_EXAMPLE", "token")

	for host, want := range map[string]bool{
		"gits.example":   true,
		"GITS.example":   true,
		"bücher.example": true,
		"gıts.example":   false,
		"gitſ.example":   false,
	} {
		if _, got := auth.For(&url.URL{Scheme: "https", Host: host}); got != want {
			t.Errorf("%s has credentials: %t, want %t", host, got, want)
		}
	}
}
