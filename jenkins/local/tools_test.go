package local_test

import (
	"strings"
	"testing"

	"github.com/rosfarm/rosfarm/jenkins/local"
	ft "github.com/rosfarm/rosfarm/testdata/farmtest"
)

// step runs commands as a step of a job, and returns how that job ended.
func (r *rig) step(request local.Request, commands string) local.JobReport {
	r.t.Helper()
	r.write(ft.Files{"hooks/lib-source": commands})
	request.Force = true
	return r.run(request, ft.Source("lib")).Jobs[0]
}

func TestStepsContactNoHost(t *testing.T) {
	ft.Need(t, "rsync")
	r := newRig(t, ft.Small("lib", ""))
	r.write(ft.Files{"bin/ssh": "#!/bin/sh\ntouch \"$RIG/contacted\"; exit 1\n"})

	uploading := r.step(local.Request{}, `
		mkdir site; echo hello >site/index.html
		if ssh me@localhost "test -d '/var/my docs'"; then exit 1; fi
		ssh -o BatchMode=yes me@localhost "mkdir -p '/var/my docs'"
		rsync -e ssh --protect-args --recursive --delete site/ "me@localhost:/var/my docs/api"
		rsync -e ssh --recursive "localhost:/var/my docs/api" back
		scp -P 22 back/api/index.html localhost:/var/copy.html`)
	if uploading.Status != local.Succeeded {
		t.Fatalf("the step ended with %s", strings.Join(uploading.Tail, "\n"))
	}
	ft.Contains(t, r.read("work/uploads/localhost/var/my docs/api/index.html"), "hello")
	ft.Contains(t, r.read("work/uploads/localhost/var/copy.html"), "hello")

	for _, command := range []string{
		"ssh localhost createrepo-agent /var/repos",
		"ssh localhost 'mkdir -p a; touch b'",
		"rsync -r . rsync://localhost/docs",
		"rsync -r . localhost::docs",
		"rsync -r . localhost:../../outside",
		"sftp localhost",
	} {
		ft.Contains(t, r.step(local.Request{}, command).Tail, "has no local meaning")
	}
	if r.exists("contacted") {
		t.Error("the real ssh was called")
	}
}

func TestStepsPushNothing(t *testing.T) {
	r := newRig(t, ft.Small("lib", ""))
	ft.Files{"index.html": "old"}.Commit(t, r.path("site"))
	const clone = `git clone "$RIG/site" site` + "\n"

	pushing := r.step(local.Request{}, clone+`git -C site -c a.b=c push origin HEAD:refs/heads/new; docker push image`)
	if pushing.Status != local.Succeeded {
		t.Errorf("the step ended with %s", strings.Join(pushing.Tail, "\n"))
	}
	log := r.read("work/logs/" + ft.Source("lib") + ".log")
	ft.Contains(t, log, "pushes nothing; the commits stay", "pushes nothing: docker")

	aliased := r.step(local.Request{}, clone+`git -C site -c alias.up=push up origin HEAD:refs/heads/new`)
	ft.Contains(t, aliased.Tail, "rosfarm-run-pushes-nothing")

	if branches := ft.Git(t, r.path("site"), "branch"); strings.Contains(branches, "new") {
		t.Errorf("a branch was pushed:\n%s", branches)
	}
}

func TestPullPolicies(t *testing.T) {
	cases := []struct {
		pull    local.Pull
		present bool
		pulled  bool
	}{
		{pull: local.PullAlways, present: true, pulled: true},
		{pull: local.PullMissing, present: true, pulled: false},
		{pull: local.PullMissing, present: false, pulled: true},
		{pull: local.PullNever, present: true, pulled: false},
	}
	for _, c := range cases {
		r := newRig(t, ft.Small("lib", ""))
		if !c.present {
			r.write(ft.Files{"no-image": ""})
		}
		r.step(local.Request{Pull: c.pull}, "docker pull base")
		if pulled := strings.Contains(r.read("docker.log"), "pull base"); pulled != c.pulled {
			t.Errorf("%+v: pulled is %t", c, pulled)
		}
	}
}

func TestContainersAreLabelledAndReachTheServer(t *testing.T) {
	r := newRig(t, ft.Small("lib", ""))
	r.step(local.Request{}, `
		printf 'FROM base\nRUN echo deb [trusted=yes] %s noble main\n' "$ROSFARM_APT" >Dockerfile
		docker build -t tag .
		cp Dockerfile "$RIG"
		echo sha256:1234 >.images/tag
		docker run --rm -v :/tmp/ssh_auth_sock tag
		docker run --net=host other`)

	labels := "run --label rosfarm.work=" + r.path("work") + " --label rosfarm.job=" + ft.Source("lib")
	ft.Contains(t, r.read("docker.log"), "build --network=host",
		labels+" --network=host --rm -v /dev/null:/tmp/ssh_auth_sock sha256:1234\n", labels+" --net=host other\n")
	ft.Contains(t, r.read("Dockerfile"), "Pin-Priority: 1001")
}

func TestASourceJobTakesNoTarballFromElsewhere(t *testing.T) {
	r := newRig(t, ft.Small("lib", ""))
	r.step(local.Request{}, `
		echo "CMD [\"get_sources.py noble $ROSFARM_APT http://a http://b --source-dir s && b --source-dir s\"]" >Dockerfile
		docker build -t tag .
		sed "s|$ROSFARM_APT|OURS|" Dockerfile >"$RIG/Dockerfile"`)
	ft.Contains(t, r.read("Dockerfile"), `CMD ["get_sources.py noble OURS --source-dir s && b --source-dir s"]`)
}

func TestShellFilesPassShellcheck(t *testing.T) {
	ft.Need(t, "shellcheck")
	ft.Run(t, "files", "shellcheck", "--shell=sh", "docker.sh", "git.sh", "remote.sh", "install.sh", "snapshot.sh")
}
