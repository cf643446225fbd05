package needs

import (
	"cmp"
	"crypto/sha512"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/rosfarm/rosfarm/templates"
)

const (
	scriptSecurity = "script-security"
	// firstWithSHA512 is that plugin's first release that understands our hashes.
	firstWithSHA512 = "1190.v65867a_a_47126"
	hashPrefix      = "SHA512:"
)

// Script is a Groovy script that runs outside the sandbox, and so needs approval.
type Script struct {
	// Name is that of the built-in file, or "custom-" and the start of the hash.
	Name string
	// Hash is what the Script Security plugin stores when the script is approved.
	Hash string
	Text string
	Users
}

// approvalHash hashes a script as the plugin's ScriptApproval.Hasher does: the
// language's name, a colon, and the text exactly as the job holds it.
func approvalHash(text string) string {
	return fmt.Sprintf("%s%x", hashPrefix, sha512.Sum512([]byte("groovy:"+text)))
}

// identify gives the scripts their hashes and names, and sorts them by name.
func identify(scripts []Script) {
	const digitsInName = 8

	builtIn := builtInScripts()
	for i := range scripts {
		script := &scripts[i]
		script.Hash = approvalHash(script.Text)

		custom := "custom-" + strings.TrimPrefix(script.Hash, hashPrefix)[:digitsInName]
		script.Name = cmp.Or(builtIn[strings.TrimSpace(script.Text)], custom)
	}
	slices.SortStableFunc(scripts, func(a, b Script) int { return cmp.Compare(a.Name, b.Name) })
}

// builtInScripts maps the text of each embedded script to its file's name.
func builtInScripts() map[string]string {
	// Reading embedded files cannot fail.
	embedded := templates.Embedded()
	files, _ := fs.Glob(embedded, "*/*.groovy")

	names := map[string]string{}
	for _, file := range files {
		text, _ := fs.ReadFile(embedded, file)
		names[strings.TrimSpace(string(text))] = path.Base(file)
	}
	return names
}
