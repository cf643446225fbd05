package freestyle

import "syscall"

// ownSession also ends the step if this program is killed. The agent scripts'
// reaper notices that, and kills the step's container.
func ownSession() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setsid: true, Pdeathsig: syscall.SIGKILL}
}
