package templates

// A template takes a single argument. The methods here bundle several values
// into one, for the templates in files/parts.

// parameter is the argument of parameter.xml.
type parameter struct {
	Type, Name, Description string
	Default                 any
}

// Flag describes a boolean parameter.
func (*jobData) Flag(name string, value bool, description string) parameter {
	return parameter{Type: "Boolean", Name: name, Description: description, Default: value}
}

// Text describes a string parameter.
func (*jobData) Text(name, value, description string) parameter {
	return parameter{Type: "String", Name: name, Description: description, Default: value}
}

// upload is the argument of the templates that send files to a server.
type upload struct{ Server, Directory, Prefix, Files string }

// Upload describes a transfer of files, without their prefix, to a directory on a server.
func (*jobData) Upload(server, directory, prefix, files string) upload {
	return upload{Server: server, Directory: directory, Prefix: prefix, Files: files}
}

// call is the argument of call.xml.
type call struct{ Job, File string }

// CallWith describes a start of the job that this one calls, with the parameters in a file.
func (d *jobData) CallWith(file string) call { return call{Job: d.Calls, File: file} }

// gitCheckout is the argument of git.xml.
type gitCheckout struct {
	URL, Branch, Directory, Credential string
	// MergeInto is the target branch of a pull request.
	MergeInto string
	// Full asks for the whole history.
	Full bool
	// Wipe asks for a new clone each time. The code of a pull request can change
	// the old one's settings, and so have git run it on the agent, near the passwords.
	Wipe bool
}

// Git describes a checkout.
func (d *jobData) Git(url, branch, directory, credential, mergeInto string) gitCheckout {
	isPrivate := d.CheckoutCredential != "" || len(d.Passwords.Bound) > 0
	return gitCheckout{
		URL:        url,
		Branch:     branch,
		Directory:  directory,
		Credential: credential,
		MergeInto:  mergeInto,
		Full:       d.onCommit,
		Wipe:       d.Type.Traits().PullRequests && isPrivate,
	}
}

// AgentScripts describes the checkout of ros_buildfarm.
func (d *jobData) AgentScripts() gitCheckout {
	checkout := gitCheckout{
		URL:       d.Farm.Settings.AgentScriptsURL,
		Branch:    d.Farm.Settings.AgentScriptsVersion,
		Directory: "ros_buildfarm",
		Full:      d.Pinned(),
	}
	if credential := d.Farm.Settings.Credentials.For(checkout.URL); credential != nil {
		checkout.Credential = credential.ID
	}
	return checkout
}
