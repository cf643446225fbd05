package aptrepo

import (
	"bytes"
	"errors"
	"fmt"
	"os/exec"
	"strings"
)

// Key is a secret key of the user's gpg. It never leaves gpg, so it may be on a card.
type Key struct {
	// Fingerprint is that of the primary key. gpg chooses the subkey that signs.
	Fingerprint string
	public      []byte
}

// FindKey returns the one key that a fingerprint, an id or a part of a user id names.
func FindKey(name string) (*Key, error) {
	if _, err := exec.LookPath("gpg"); err != nil {
		return nil, errors.New("the program gpg is missing; install it: sudo apt install gnupg")
	}
	listing, err := gpg(nil, "--with-colons", "--list-secret-keys", "--", name)
	if err != nil {
		// The name is left out, in case it is the key itself.
		return nil, errors.New(`gpg has no such secret key; "gpg --list-secret-keys" shows those that it has`)
	}

	fingerprints := signingKeys(string(listing))
	switch {
	case len(fingerprints) == 0:
		return nil, fmt.Errorf("the key %s has expired, was revoked, or is not for signing", name)
	case len(fingerprints) > 1:
		return nil, fmt.Errorf("%s names several keys; give one of %s", name, strings.Join(fingerprints, ", "))
	}
	key := &Key{Fingerprint: fingerprints[0]}
	key.public, err = gpg(nil, "--armor", "--export-options", "export-minimal", "--export", key.Fingerprint)
	return key, err
}

// signingKeys returns the fingerprints of the keys in gpg's listing that can sign.
func signingKeys(listing string) []string {
	const fingerprintField, capabilitiesField = 9, 11
	var fingerprints []string
	canSign := false
	for line := range strings.Lines(listing) {
		fields := strings.Split(line, ":")
		if canSign && fields[0] == "fpr" {
			fingerprints = append(fingerprints, fields[fingerprintField])
		}
		canSign = fields[0] == "sec" && strings.Contains(fields[capabilitiesField], "S")
	}
	return fingerprints
}

// Try signs a text, so that a missing passphrase shows before a long build.
func (k *Key) Try() error {
	_, err := k.sign("--detach-sign", []byte(Origin))
	return err
}

func (k *Key) sign(how string, text []byte) ([]byte, error) {
	signed, err := gpg(text, "--local-user", k.Fingerprint, "--digest-algo", "SHA512", "--armor", how)
	if err != nil {
		return nil, fmt.Errorf("signing with %s: %w", k.Fingerprint, err)
	}
	return signed, nil
}

func gpg(input []byte, args ...string) ([]byte, error) {
	var complaint bytes.Buffer
	cmd := exec.Command("gpg", append([]string{"--batch"}, args...)...)
	cmd.Stdin = bytes.NewReader(input)
	cmd.Stderr = &complaint
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s (%w)", strings.Join(strings.Fields(complaint.String()), " "), err)
	}
	return output, nil
}
